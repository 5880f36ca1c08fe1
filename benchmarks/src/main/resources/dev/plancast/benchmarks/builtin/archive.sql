SELECT setseed(0.7);
CREATE FUNCTION pg_temp.prose(seed int, words int) RETURNS text LANGUAGE sql IMMUTABLE
  AS $$SELECT string_agg(translate(left(md5((seed * w % 5003)::text), 3 + w % 6), '0123456789', 'ioulmnrstk'), ' ')
    FROM generate_series(1, words) w$$;

CREATE TABLE folders AS
SELECT i AS id, nullif(i / 6, 0) AS parent, 'Folder ' || i AS name, i % 13 = 0 AS locked
FROM generate_series(1, 150000) i;
CREATE TABLE letters AS
SELECT i AS id, 1 + floor(150000 * random() ^ 2)::int AS folder, DATE '1990-01-01' + i / 3 AS written,
  pg_temp.prose(i, 4) AS subject, pg_temp.prose(i + 1, 10 + i % 30) AS body,
  jsonb_build_object('language', 'l' || i % 9, 'pages', 1 + i % 17, 'shelf', i / 300) AS details,
  ARRAY['topic' || i % 31, 'era' || i / 4000] AS topics
FROM generate_series(1, 24000) i;
CREATE TABLE transcripts AS
SELECT id AS letter, id % 40 AS clerk,
  jsonb_build_object('state', 'stage ' || id % 5, 'text', repeat(body, 20 + id % 60)) AS content
FROM letters WHERE id % 8 = 0;

ALTER TABLE folders ADD PRIMARY KEY (id), ADD FOREIGN KEY (parent) REFERENCES folders;
ALTER TABLE letters ADD PRIMARY KEY (id), ADD FOREIGN KEY (folder) REFERENCES folders;
ALTER TABLE transcripts ADD PRIMARY KEY (letter), ADD FOREIGN KEY (letter) REFERENCES letters;
CREATE INDEX ON folders (parent);
CREATE INDEX ON letters (folder);
CREATE INDEX ON letters (written);
