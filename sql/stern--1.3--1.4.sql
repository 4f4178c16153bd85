\echo Use "ALTER EXTENSION stern UPDATE TO '1.4'" to load this file. \quit
