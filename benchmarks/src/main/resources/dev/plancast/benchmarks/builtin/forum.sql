SELECT setseed(0.1);
CREATE FUNCTION pg_temp.skewed(n int, slope float8) RETURNS int LANGUAGE sql
  AS 'SELECT 1 + floor(n * random() ^ slope)::int';
CREATE FUNCTION pg_temp.word(n int) RETURNS text LANGUAGE sql IMMUTABLE
  AS $$SELECT translate(left(md5(n::text), 4 + n % 6), '0123456789', 'ioulmnrstk')$$;

CREATE TABLE countries AS
SELECT i AS id, initcap(pg_temp.word(i)) AS name, 'zone ' || i % 6 AS zone FROM generate_series(1, 120) i;
CREATE TABLE members AS
SELECT i AS id, pg_temp.word(i) || '_' || i % 97 AS handle, country,
  'lang' || CASE WHEN random() < 0.85 THEN country % 12 ELSE 0 END AS language,
  (50000 / i + 20 * random())::int AS reputation, DATE '2012-01-01' + i / 7 AS joined,
  CASE WHEN random() < 0.6 THEN initcap(pg_temp.word(country * 50 + pg_temp.skewed(30, 2))) END AS city,
  i % 50 = 0 AS banned
FROM (SELECT i, pg_temp.skewed(120, 3) AS country FROM generate_series(1, 30000) i) drawn;
CREATE TABLE boards AS
SELECT i AS id, pg_temp.word(i + 999) AS name, i % 9 = 0 AS archived FROM generate_series(1, 60) i;
CREATE TABLE topics AS
SELECT i AS id, pg_temp.skewed(60, 2.5) AS board, pg_temp.skewed(30000, 2.5) AS author,
  initcap(pg_temp.word(pg_temp.skewed(300, 2))) || ' ' || pg_temp.word(pg_temp.skewed(5000, 2)) AS title,
  (200000 / (i + 9) + 90 * random())::int AS views,
  (ARRAY['open', 'solved', 'closed', 'spam'])[pg_temp.skewed(4, 2)] AS state,
  TIMESTAMP '2015-01-01' + i * INTERVAL '97 minutes' AS opened
FROM generate_series(1, 40000) i;
CREATE TABLE replies AS
SELECT i AS id, topic, pg_temp.skewed(30000, 2.2) AS author, pg_temp.skewed(60, 4) - 3 AS score,
  TIMESTAMP '2015-01-01' + (topic * 97 + 9000 * random()) * INTERVAL '1 minute' AS written,
  repeat(pg_temp.word(i % 9000) || ' ', pg_temp.skewed(9, 2)) AS body
FROM (SELECT i, pg_temp.skewed(40000, 1.8) AS topic FROM generate_series(1, 130000) i) drawn;
CREATE TABLE votes AS
SELECT pg_temp.skewed(130000, 2) AS reply, pg_temp.skewed(30000, 1.6) AS voter,
  pg_temp.skewed(5, 3)::smallint AS kind, random()::real AS weight
FROM generate_series(1, 170000);
CREATE TABLE labels AS
SELECT DISTINCT pg_temp.skewed(40000, 1.2) AS topic, pg_temp.word(pg_temp.skewed(400, 3)) AS label
FROM generate_series(1, 70000);

ALTER TABLE countries ADD PRIMARY KEY (id);
ALTER TABLE boards ADD PRIMARY KEY (id);
ALTER TABLE members ADD PRIMARY KEY (id), ADD FOREIGN KEY (country) REFERENCES countries;
ALTER TABLE topics ADD PRIMARY KEY (id), ADD FOREIGN KEY (board) REFERENCES boards,
  ADD FOREIGN KEY (author) REFERENCES members;
ALTER TABLE replies ADD PRIMARY KEY (id), ADD FOREIGN KEY (topic) REFERENCES topics,
  ADD FOREIGN KEY (author) REFERENCES members;
ALTER TABLE votes ADD FOREIGN KEY (reply) REFERENCES replies, ADD FOREIGN KEY (voter) REFERENCES members;
ALTER TABLE labels ADD PRIMARY KEY (topic, label), ADD FOREIGN KEY (topic) REFERENCES topics;
CREATE INDEX ON members (handle);
CREATE INDEX ON topics (board, opened);
CREATE INDEX ON topics (author);
CREATE INDEX ON replies (topic);
CREATE INDEX ON replies (author, written);
CREATE INDEX ON votes (reply);
