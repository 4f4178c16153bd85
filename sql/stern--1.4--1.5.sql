\echo Use "ALTER EXTENSION stern UPDATE TO '1.5'" to load this file. \quit
