SELECT * FROM students WHERE surname LIKE ? AND entered >= ?;
SELECT e.course, e.mark FROM enrolments e WHERE e.student = ? ORDER BY e.year;
SELECT t.surname, avg(e.mark) FROM enrolments e JOIN sections s ON s.course = e.course AND s.year = e.year
JOIN teachers t ON t.id = s.teacher WHERE t.department = ? AND e.year BETWEEN ? AND ? GROUP BY 1;
SELECT count(*) FROM enrolments a JOIN enrolments b ON b.course = a.course AND b.year = a.year
WHERE a.mark > ? AND b.absences > ? AND a.year = ?;
SELECT s.origin, sum(l.days) FROM loans l JOIN enrolments e ON e.student = l.student AND e.year = l.year
JOIN students s ON s.number = l.student WHERE e.resit = ? AND l.shelf LIKE ? GROUP BY 1;
SELECT DISTINCT s.room FROM sections s JOIN teachers t ON t.id = s.teacher
JOIN departments d ON d.code = t.department WHERE d.faculty = ? AND s.credits > ?;
