SELECT * FROM members WHERE handle = ?;
SELECT t.title, m.handle FROM topics t JOIN members m ON m.id = t.author
WHERE t.board = ? AND t.state = ? ORDER BY t.opened DESC LIMIT 30;
SELECT r.body, m.handle, (SELECT count(*) FROM votes v WHERE v.reply = r.id)
FROM replies r JOIN members m ON m.id = r.author WHERE r.topic = ? ORDER BY r.written;
SELECT l.label, count(*) FROM labels l JOIN topics t ON t.id = l.topic
WHERE t.views > ? AND t.opened < ? GROUP BY 1 ORDER BY 2 DESC LIMIT 10;
SELECT id, title FROM topics WHERE title ILIKE ? AND state <> ?;
SELECT c.name, avg(r.score) FROM replies r JOIN members m ON m.id = r.author
JOIN countries c ON c.id = m.country WHERE m.language = ? AND c.zone = ? GROUP BY 1;
SELECT count(DISTINCT v.voter) FROM votes v JOIN replies r ON r.id = v.reply
JOIN labels l ON l.topic = r.topic WHERE l.label = ? AND v.kind = ?;
SELECT m.handle FROM members m LEFT JOIN topics t ON t.author = m.id
WHERE m.city LIKE ? AND m.joined > ? AND t.id IS NULL;
