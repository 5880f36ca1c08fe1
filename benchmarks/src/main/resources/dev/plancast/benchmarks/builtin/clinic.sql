SELECT setseed(0.4);
CREATE FUNCTION pg_temp.skewed(n int, slope float8) RETURNS int LANGUAGE sql
  AS 'SELECT 1 + floor(n * random() ^ slope)::int';
CREATE FUNCTION pg_temp.word(n int) RETURNS text LANGUAGE sql IMMUTABLE
  AS $$SELECT initcap(translate(left(md5('c' || n), 5 + n % 5), '0123456789', 'ioulmnrstk'))$$;

CREATE TABLE practices AS
SELECT i AS id, pg_temp.word(i) AS name, pg_temp.word(i / 4 + 500) AS town, 'R' || i / 40 AS region
FROM generate_series(1, 360) i;
CREATE TABLE doctors AS
SELECT i AS id, 1 + i % 360 AS practice, pg_temp.word(pg_temp.skewed(900, 2)) AS surname,
  'field ' || pg_temp.skewed(25, 3) AS field, 1975 + i / 50 AS qualified
FROM generate_series(1, 2400) i;
CREATE TABLE patients AS
SELECT i AS id, practice, pg_temp.word(practice / 4 + 500) AS town, 'R' || practice / 40 AS region,
  pg_temp.word(pg_temp.skewed(4000, 2.5)) AS surname, born, (2026 - born) / 10 * 10 AS decade,
  born < 1960 AS retired, CASE WHEN born < 1970 AND random() < 0.4 THEN 'scheme ' || i % 5 END AS scheme
FROM (SELECT i, pg_temp.skewed(360, 1.7) AS practice, 1930 + pg_temp.skewed(95, 0.9) AS born
  FROM generate_series(1, 45000) i) drawn;
CREATE TABLE conditions AS
SELECT chr(65 + i / 40) || i % 40 AS code, 'Chapter ' || chr(65 + i / 40) AS chapter,
  pg_temp.word(i + 7000) || ' ' || lower(pg_temp.word(i / 40)) AS title, i % 7 = 0 AS chronic
FROM generate_series(0, 799) i;
CREATE TABLE visits AS
SELECT i AS id, p.id AS patient, p.practice, p.region, (p.practice + 358) % 360 + 2 + 360 * (i % 6) AS doctor,
  day, extract(year FROM day)::int AS year, extract(quarter FROM day)::int AS quarter,
  chr(65 + c / 40) || c % 40 AS condition, 'Chapter ' || chr(65 + c / 40) AS chapter,
  5 + c % 9 * 5 AS minutes, round((20 + c % 9 * 14 + 5 * random())::numeric, 2) AS fee,
  CASE WHEN c % 9 > 6 THEN 'referred' WHEN random() < 0.05 THEN 'missed' ELSE 'seen' END AS outcome
FROM (SELECT i, pg_temp.skewed(45000, 1.6) AS patient, DATE '2016-01-01' + i / 45 AS day,
  pg_temp.skewed(800, 3) - 1 AS c FROM generate_series(1, 150000) i) drawn
JOIN patients p ON p.id = drawn.patient;
CREATE TABLE prescriptions AS
SELECT v.id AS visit, n AS line, v.patient, v.year, v.practice,
  pg_temp.word(9000 + ascii(v.condition) * 9 + pg_temp.skewed(9, 2)) AS drug,
  7 * pg_temp.skewed(8, 2) AS days, v.outcome = 'referred' AS specialist
FROM visits v, generate_series(1, 3) n WHERE n <= v.minutes / 20;
CREATE TABLE budgets AS
SELECT id AS practice, region, year, quarter, (4e4 * random())::int AS amount
FROM practices, generate_series(2016, 2025) year, generate_series(1, 4) quarter;

ALTER TABLE practices ADD PRIMARY KEY (id);
ALTER TABLE conditions ADD PRIMARY KEY (code);
ALTER TABLE doctors ADD PRIMARY KEY (id), ADD FOREIGN KEY (practice) REFERENCES practices;
ALTER TABLE patients ADD PRIMARY KEY (id), ADD FOREIGN KEY (practice) REFERENCES practices;
ALTER TABLE budgets ADD PRIMARY KEY (practice, year, quarter);
ALTER TABLE visits ADD PRIMARY KEY (id), ADD FOREIGN KEY (patient) REFERENCES patients,
  ADD FOREIGN KEY (doctor) REFERENCES doctors, ADD FOREIGN KEY (condition) REFERENCES conditions,
  ADD FOREIGN KEY (practice, year, quarter) REFERENCES budgets;
ALTER TABLE prescriptions ADD PRIMARY KEY (visit, line), ADD FOREIGN KEY (visit) REFERENCES visits;
CREATE INDEX ON visits (patient);
