SELECT setseed(0.5);
CREATE FUNCTION pg_temp.skewed(n int, slope float8) RETURNS int LANGUAGE sql
  AS 'SELECT 1 + floor(n * random() ^ slope)::int';

CREATE TABLE machines AS
SELECT 'M-' || lpad(i::text, 4, '0') AS serial, 'hall ' || i / 100 AS hall, i / 20 AS line,
  'maker ' || i / 20 % 7 AS maker, 'type ' || i / 10 % 14 AS model, 1995 + pg_temp.skewed(30, 0.6) AS built
FROM generate_series(0, 899) i;
CREATE TABLE shifts AS
SELECT line, 'hall ' || line / 5 AS hall, week, turn, 'crew ' || (line + week + turn) % 24 AS crew,
  3 + pg_temp.skewed(12, 2) AS staff, 14 + turn * 2 + 9 * random() AS warmth
FROM generate_series(0, 44) line, generate_series(1, 156) week, generate_series(1, 3) turn;
CREATE TABLE batches AS
SELECT i AS id, 'M-' || lpad(m::text, 4, '0') AS serial, m / 20 AS line, 'hall ' || m / 100 AS hall,
  1 + i / 1550 AS week, pg_temp.skewed(3, 1.5) AS turn,
  TIMESTAMPTZ '2023-01-02 00:00+00' + i * INTERVAL '390 seconds' AS started,
  'P' || m / 10 % 14 * 100 + pg_temp.skewed(40, 2.5) AS part, size, floor(size * random() ^ 9)::int AS scrap,
  size * (0.8 + 0.4 * random()) AS seconds, CASE WHEN random() < 0.97 THEN 60 + 30 * random() END AS heat,
  (size * 3.7)::int AS grams, md5(i::text) AS ticket, size > 300 AS bulk
FROM (SELECT i, pg_temp.skewed(900, 2) - 1 AS m, 10 * pg_temp.skewed(50, 2) AS size
  FROM generate_series(1, 240000) i) drawn;
CREATE TABLE faults AS
SELECT id AS batch, serial, line, week, turn, 'E' || pg_temp.skewed(60, 3) AS code,
  scrap / 20 AS severity, 'stopped after ' || scrap || ' rejects on ' || part AS remark
FROM batches WHERE scrap > 40;
CREATE TABLE services AS
SELECT serial, line, pg_temp.skewed(156, 1) AS week, 'crew ' || pg_temp.skewed(24, 2) - 1 AS crew,
  (2026 - built) * pg_temp.skewed(90, 2) AS cost
FROM machines, generate_series(1, 2026 - built);

ALTER TABLE machines ADD PRIMARY KEY (serial);
ALTER TABLE shifts ADD PRIMARY KEY (line, week, turn);
