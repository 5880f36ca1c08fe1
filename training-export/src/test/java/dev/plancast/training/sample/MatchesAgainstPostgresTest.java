package dev.plancast.training.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.catalog.Selection;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Conditions go through a real plan to the sample, which must find the rows that the server does.
 */
class MatchesAgainstPostgresTest {

  private static final int DRAWS = Integer.getInteger("plancast.test.draws", 15);

  private static final List<String> EVALUATED =
      """
      {number} {op} {int}
      {number} {op} {dec}
      {number} {op} {real}
      single {op} {tenth}::real
      {number} {op} {number} + 0
      single {op} twice
      big {op} {big}
      big {op} {big}.5 OR big::float8 {op} {big}
      {number} {not} BETWEEN {n} AND {int}
      {number} {not} IN ({int}, {n}, {dec}, {n})
      whole {not} IN ({int}, {n}, NULL)
      {integer} {not} IN (1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 40, 50, 60, {int})
      {number} {op} {any} (ARRAY[{dec}, {int}])
      whole {op} {any} (ARRAY[small, {int}])
      whole {op} {any} (ARRAY[]::int[])
      {number} IS {not} NULL
      (whole + small) IS {not} NULL
      {not} flag
      flag IS {not} TRUE OR flag IS FALSE
      {number} {sum} whole {op} {int} OR price {sum} {number} = {dec}
      {number} / {count} {op} {dec}
      price / {count} * 3 {op} price
      {integer} % {count} {op} {n}
      -{number} {op} {n} OR abs({number}) {op} {count}
      round({number}) {op} {n} OR floor({number}) = {n} OR ceil({number}) = {n} OR trunc(exact) = {n}
      round(exact, {n}) {op} {tenth}
      exact::int {op} {n} OR exact::numeric(6, 1) = {tenth} OR exact::real = {tenth}
      coalesce({number}, {n}) {op} {n}
      nullif(whole, small) IS NULL OR greatest(whole, small) < {int} OR least(price, exact) > {dec}
      whole::text LIKE '%{digit}'
      flag::int {op} 1
      day {op} {date}
      local {op} {time}
      instant {op} {time}
      far {op} {far} OR distant = {far}
      day {op} local OR day {op} due
      day {not} IN ({date}, {date}, {date})
      local::date {op} {date}
      day + {int} {op} {date} OR day - due > {int}
      extract({field} FROM local) {op} {digit}
      extract({part} FROM day) {op} {count} OR extract(year FROM day) = 202{count}
      date_part('{field}', local) {op} {digit} OR date_part('{part}', day) = {count}
      date_trunc('{field}', local) {op} {date}
      to_char(local, 'YYYY-MM') = '202{count}-0{digit}' OR to_char(local, 'DD HH24:MI:SS') LIKE '11%{digit}:00'
      day::text LIKE '%-0{digit}-%' OR local::text LIKE '%.{digit}'
      {ordered} {op} {text}
      {ordered} {not} IN ({text}, {text}, {text})
      bytes {op} padded
      {ordered} {not} LIKE {like}
      {ordered} {not} ILIKE {like}
      {ordered} LIKE 'a#%%' ESCAPE '#'
      points {not} LIKE {any} (ARRAY[{like}, {like}])
      human {eq} {word} AND turkish {not} LIKE {like}
      lower({ordered}) {op} {text} OR upper({ordered}) LIKE {like}
      length({ordered}) {op} {count}
      substring({ordered} FROM {n} FOR {count}) {op} {text}
      substr(points, {n}) {op} {text}
      left(points, {n}) {op} {text} OR right(bytes, {n}) = {text}
      trim(points) {op} {text} OR ltrim(bytes) = {text} OR rtrim(bytes) = {text}
      points || {text} LIKE {like}
      strpos(points, {text}) {op} {count}
      coalesce(points, {text}) {op} {text}
      bytes::varchar(2) {op} {text}
      mood {eq} {mood} OR mood::text LIKE 'G%'
      token {not} IN ({uuid}, {uuid}) AND token {op} {uuid}
      mood {op} {mood}
      recent {op} now() - {span}::interval
      lately {op} now() - {int} * interval '1 hour' OR lately {op} localtimestamp - {span}::interval
      recent {op} current_timestamp - ({int} || ' days')::interval
      now() - recent {op} {span}::interval OR now() - {span}::interval {op} lately
      recent {op} current_date - {int} OR recent::date = current_date - {count}
      recent {op} date_trunc('month', now()) - interval '{n} months'
      day {op} now() - interval '{count} years' OR day {op} current_date - interval '{count} years'
      instant {op} {date}::date OR instant {op} {time}::timestamp
      instant::date {op} {date} OR date(instant) = {date}
      instant {op} local
      extract({field} FROM instant) {op} {digit}
      date_trunc('{field}', shifting) {op} {shift}
      date_trunc('month', day) {op} {date}
      shifting + interval '{n} days' {op} {shift} OR shifting - interval '{n} months' = {shift}
      local + {span}::interval {op} {time} OR day - {span}::interval {op} due
      local + small * interval '1 day' {op} {time}
      instant AT TIME ZONE {zone} {op} local OR local AT TIME ZONE {zone} {op} {time}
      extract(epoch FROM instant - local::timestamptz) {op} {int} * 100000
      to_char(instant, 'YYYY-MM-DD HH24') LIKE '%1 0{digit}'
      (instant, whole) {op} ({time}, {int})
      (small, whole, id) {op} ({n}, {int}, {int})
      doc -> {key} IS {not} NULL
      doc ->> {key} {eq} '{scalar}' OR doc ->> {key} = 'a' OR doc ->> 'a' LIKE '%, {digit}%'
      doc -> {key} {eq} '{json}'
      doc -> 'a' ->> {key} IN ('a', '1.0', 'true')
      doc #>> {path} {eq} 'b' OR doc #> {path} = '{json}'
      jsonb_extract_path_text(doc, 'a', 'a') = 'b'
      (doc ->> 'n')::int {op} {n} OR (doc -> 'n')::numeric = {n}
      {not} doc @> {doc}
      {not} doc <@ {doc} OR doc -> 'a' @> '{json}'
      {not} doc ? 'a' OR jsonb_exists(doc -> 'a', 'b')
      {not} doc ?| ARRAY['b', 'c'] OR doc ?& ARRAY['a', 'n']
      jsonb_typeof(doc -> {key}) IN ('array', 'null') OR doc::text LIKE '%2.5]%'
      {not} tags {holds} {tags}
      {not} {ints} {holds} numbers OR tags::text[] @> ARRAY['a']
      moods {holds} {moods} OR {mood} = ANY (moods)
      {not} 'a' = ANY (tags) OR {n} <> ALL (numbers)
      {not} small = ANY (numbers)
      cardinality(tags) {op} {count} OR array_length(numbers, 1) IS NULL
      tags[{count}] = 'a' OR numbers[{n}] {op} {n}
      nick {eq} {nick} OR nick::text = {nick}
      nick {not} IN ({nick}, {nick})
      nick {not} LIKE 'a%' OR nick ~ '^b'
      CASE WHEN whole > {int} THEN small WHEN flag OR day IS NULL THEN whole END {op} {int}
      CASE mood WHEN {mood} THEN 1 ELSE 2 END = 1
      {not} CASE WHEN small {op} {int} THEN flag ELSE false END
      {not} coalesce(flag, true)
      human ~>=~ {text} AND human ~<~ {word}
      bytes {match} '{regex}'
      points {match} '{regex}'
      letters {match} '^{letterset}'
      letters {not} ILIKE {letters}
      due - day > 0 AND instant - local {op} {term}::interval
      small * interval '1 day' {not} IN ({term}, {term})
      points {not} SIMILAR TO '(a|b)%_'
      starts_with(points, {text}) OR split_part(bytes, 'a', {count}) = 'b' OR replace(bytes, 'a', '') = ''
      """
          .lines()
          .toList();

  /** These depend on what a sample doesn't know, for some values or for all. */
  private static final List<String> RISKY =
      """
      human {op} {word}
      human ILIKE {like} OR lower(human) = {word}
      turkish ILIKE '%i%' OR upper(turkish) = {word}
      bytes {op} {text} COLLATE "en-x-icu"
      lower(mood::text) {op} {text}
      nick {op} {nick}
      doc {op} {doc}
      tags {op} {tags}
      padded {match} '{regex}'
      human {match} '{regex}'
      {spans} {op} {term}
      {spans} {not} IN ({term}, {term}) OR {spans} = {spans}
      {spans} + span {eq} {term} OR nullif(term, {term}) IS NULL
      day + {spans} {eq} day + {term}::interval
      extract(epoch FROM {spans}) {eq} 31104000
      terms {holds} {terms} OR {term} = ANY (terms)
      bytes ~ '(a)\\1' OR bytes ~ 'a(?=b)'
      instant AT TIME ZONE 'CET' {op} local
      local + price * interval '1 month' {op} {time}
      extract(year FROM far) {op} {int}
      extract(second FROM local) {op} {tenth}
      to_char(local, 'DDD') {eq} '00{digit}'
      price::text LIKE '%0'
      twice::text LIKE '%.%'
      twice::numeric {op} {tenth}
      nullif(nullif(single, 'NaN'), '-Infinity')::numeric {op} {tenth}
      padded::bpchar LIKE {like}
      coalesce(padded, 'a') LIKE {like}
      (whole > {int}) IS {not} TRUE
      whole IS {not} DISTINCT FROM small
      points LIKE bytes COLLATE "C" || 'a'
      """
          .lines()
          .toList();

  private static final String URL = TestPostgres.newDatabase(new RandomConditions(1).table(700));

  /** Its clocks change, which the column {@code shifting} is drawn around. */
  private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

  private static TableSample sample;
  private static List<String> ids;
  private static Map<String, Integer> rowsById;
  private static Connection connection;

  @BeforeAll
  static void sampleAndConnect() throws SQLException {
    sample =
        SnapshotCodec.decode(SnapshotCodec.encode(Snapshots.take(URL, Selection.ALL)))
            .samples()
            .get(0);
    ids = Snapshots.values(sample, "id");
    rowsById =
        IntStream.range(0, ids.size()).boxed().collect(Collectors.toMap(ids::get, row -> row));
    connection = DriverManager.getConnection(URL);
    connection.createStatement().execute("SET TimeZone = '" + ZONE + "'");
  }

  @AfterAll
  static void disconnect() throws SQLException {
    connection.close();
  }

  @ParameterizedTest
  @FieldSource("EVALUATED")
  void commonConditionFindsTheSameRows(String template) throws SQLException {
    RandomConditions random = new RandomConditions(template.hashCode());
    for (int draw = 0; draw < DRAWS; draw++) {
      assertAgrees(random.fill(template), true);
    }
  }

  @Test
  void treesOfConditionsFollowThreeValuedLogic() throws SQLException {
    RandomConditions random = new RandomConditions(2);
    for (int draw = 0; draw < 15 * DRAWS; draw++) {
      assertAgrees(random.tree(EVALUATED, 1 + draw % 3), true);
    }
  }

  @ParameterizedTest
  @FieldSource("RISKY")
  void riskyConditionIsDeclinedOrRight(String template) throws SQLException {
    RandomConditions random = new RandomConditions(template.hashCode());
    for (int draw = 0; draw < DRAWS; draw++) {
      assertAgrees(random.fill(template), false);
    }
  }

  private static void assertAgrees(String condition, boolean required) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      String query = "SELECT id FROM t WHERE " + condition;
      ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + query);
      plan.next();
      Predicate filter = PlanParser.parse(plan.getString(1)).root().conditions().filter();
      Optional<long[]> matches = sample.matches(filter, ZONE);
      if (matches.isEmpty() && !required) {
        return;
      }
      BitSet expected = new BitSet();
      for (ResultSet rows = statement.executeQuery(query); rows.next(); ) {
        expected.set(rowsById.get(rows.getString(1)));
      }
      assertThat(matches).as("%s as %s", condition, filter).isPresent();
      expected.xor(BitSet.valueOf(matches.get()));
      assertThat(expected.stream().mapToObj(ids::get).limit(5))
          .as("ids that differ for %s", condition)
          .isEmpty();
    }
  }
}
