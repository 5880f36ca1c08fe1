SELECT subject FROM letters WHERE written < ? AND to_tsvector('english', body) @@ to_tsquery('english', 'harvest');
SELECT id, md5(body) FROM letters WHERE folder < ? AND details ->> 'language' = 'l3';
SELECT content ->> 'state' FROM transcripts WHERE clerk = ?;
SELECT count(*) FROM letters WHERE id < ? AND body ~ 'st[a-f]+k';
SELECT l.subject FROM letters l JOIN folders f ON f.id = l.folder WHERE f.parent = ? AND l.topics @> ARRAY['topic3'];
WITH RECURSIVE below AS (SELECT id FROM folders WHERE id = 4000
  UNION ALL SELECT f.id FROM folders f JOIN below b ON f.parent = b.id) SELECT count(*) FROM below;
