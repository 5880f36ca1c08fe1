SELECT setseed(0.3);
CREATE TABLE departments AS
SELECT 'D' || i AS code, 'Faculty ' || i % 5 AS faculty, (9e5 * random())::int AS budget
FROM generate_series(1, 40) i;
CREATE TABLE teachers AS
SELECT i AS id, initcap(translate(left(md5('t' || i), 8), '0123456789', 'ioulmnrstk')) AS surname,
  'D' || 1 + floor(40 * random() ^ 2) AS department, 1 + i % 4 AS grade, 1980 + i / 20 AS hired
FROM generate_series(1, 800) i;
CREATE TABLE students AS
SELECT 'S' || lpad(i::text, 6, '0') AS number,
  initcap(translate(left(md5(floor(3000 * random() ^ 2)::text), 7), '0123456789', 'ioulmnrstk')) AS surname,
  'D' || 1 + floor(40 * random() ^ 2) AS department, 2005 + i / 700 AS entered,
  DATE '1986-01-01' + i / 2 + floor(900 * random())::int AS born,
  CASE WHEN random() < 0.7 THEN 'home' WHEN random() < 0.8 THEN 'abroad' END AS origin
FROM generate_series(1, 12000) i;
CREATE TABLE sections AS
SELECT 'C' || course AS course, year, 1 + floor(800 * random() ^ 1.5)::int AS teacher,
  'Room ' || floor(90 * random() ^ 2) AS room, 3 + course % 4 * 3 AS credits
FROM generate_series(1, 300) course, generate_series(2005, 2026) year;
CREATE TABLE enrolments AS
SELECT DISTINCT ON (1, 2, 3) number AS student, 'C' || 1 + floor(300 * random() ^ 2.5) AS course,
  entered + n % 4 AS year, CASE WHEN random() < 0.9 THEN 100 - 70 * random() ^ 2 END AS mark,
  n % 7 = 0 AS resit, floor(30 * random() ^ 3)::int AS absences, n AS position
FROM students, generate_series(1, 8) n;
CREATE TABLE loans AS
SELECT 'S' || lpad((1 + floor(12000 * random() ^ 3))::text, 6, '0') AS student,
  2005 + floor(22 * random())::int AS year, floor(60 * random() ^ 2)::int AS days,
  'Shelf ' || chr(65 + floor(26 * random() ^ 2)::int) || i % 40 AS shelf
FROM generate_series(1, 25000) i;

ALTER TABLE departments ADD PRIMARY KEY (code);
ALTER TABLE teachers ADD PRIMARY KEY (id), ADD FOREIGN KEY (department) REFERENCES departments;
ALTER TABLE students ADD PRIMARY KEY (number), ADD FOREIGN KEY (department) REFERENCES departments;
ALTER TABLE sections ADD PRIMARY KEY (course, year), ADD FOREIGN KEY (teacher) REFERENCES teachers;
ALTER TABLE enrolments ADD PRIMARY KEY (student, course, year),
  ADD FOREIGN KEY (student) REFERENCES students, ADD FOREIGN KEY (course, year) REFERENCES sections;
ALTER TABLE loans ADD FOREIGN KEY (student) REFERENCES students;
