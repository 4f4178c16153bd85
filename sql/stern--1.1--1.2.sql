\echo Use "ALTER EXTENSION stern UPDATE TO '1.2'" to load this file. \quit
