\echo Use "ALTER EXTENSION stern UPDATE TO '1.1'" to load this file. \quit

-- A new installation runs stern--1.0.sql and then this file.
