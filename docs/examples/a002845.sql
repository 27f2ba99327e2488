-- OEIS A002845: how many distinct values 2^2^...^2 takes, with n twos, under all bracketings.
-- From the project's root: sqlite3 -cmd '.load build/algt' < docs/examples/a002845.sql

-- Equal numbers are equal BLOBs, so the primary key drops the duplicates.
CREATE TABLE tower(twos INTEGER, value BLOB, PRIMARY KEY (twos, value)) WITHOUT ROWID;
INSERT INTO tower VALUES (1, algt(2));

-- A tower of n twos is one of k twos raised to one of n - k. A recursive query cannot join its
-- own results with each other, so a trigger builds each level from those before it.
CREATE TABLE level(twos INTEGER);
CREATE TRIGGER build_level AFTER INSERT ON level BEGIN
  INSERT OR IGNORE INTO tower
  SELECT new.twos, algt_pow(base.value, exponent.value)
  FROM tower AS base JOIN tower AS exponent ON exponent.twos = new.twos - base.twos;
END;
INSERT INTO level SELECT num FROM rat_series(2, 12);

SELECT twos, count(*) FROM tower GROUP BY twos;
