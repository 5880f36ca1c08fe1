package dev.plancast.training.sample;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws a table of edge values, and conditions on it from templates with {@code {holes}}. */
final class RandomConditions {

  private static final Pattern HOLE = Pattern.compile("\\{(\\w+)}");
  private static final List<String> LETTERS =
      List.of("a", "a", "b", "A", "I", " ", "%", "_", "\\", "''", "é", "É", "я", "\uFFFD", "😀");

  /** Each column's name and type, and the hole that draws its values. */
  private static final List<String> COLUMNS =
      List.of(
          "small|smallint|int",
          "whole|integer|int",
          "positive|amount|int",
          "big|bigint|big",
          "price|numeric(8,2)|dec",
          "exact|numeric|dec",
          "single|real|real",
          "twice|double precision|real",
          "day|date|date",
          "due|date|date",
          "local|timestamp(6)|time",
          "instant|timestamptz|time",
          "flag|boolean|bool",
          "bytes|text COLLATE \"C\"|text",
          "points|varchar(9) COLLATE pg_c_utf8|text",
          "padded|char(6) COLLATE \"C\"|text",
          "human|text COLLATE \"en-x-icu\"|word",
          "turkish|text COLLATE \"tr-x-icu\"|word",
          "mood|mood|mood",
          "token|uuid|uuid",
          "recent|timestamptz|recent",
          "lately|timestamp|recent",
          "shifting|timestamptz|shift",
          "doc|jsonb|doc",
          "tags|varchar(9)[]|tags",
          "numbers|integer[]|ints",
          "moods|mood[]|moods",
          "nick|citext COLLATE pg_c_utf8|nick",
          "letters|text COLLATE pg_c_utf8|letters",
          "span|interval|span",
          "term|interval|term",
          "days|interval day to second|term",
          "terms|interval day to second[]|terms");

  private final Random random;
  private final Map<String, Supplier<String>> holes;

  RandomConditions(long seed) {
    random = new Random(seed);
    holes =
        Map.ofEntries(
            Map.entry("int", () -> "" + (random.nextInt(400) - 100)),
            Map.entry("n", () -> "" + (random.nextInt(7) - 2)),
            Map.entry("count", () -> "" + (1 + random.nextInt(6))),
            Map.entry("big", () -> "" + ((1L << 62) + random.nextInt(9)) * (random.nextInt(3) - 1)),
            Map.entry("dec", () -> "" + (random.nextInt(200) - 50) / 8.0),
            Map.entry("tenth", () -> "" + (random.nextInt(60) - 20) / 10.0),
            Map.entry("digit", () -> "" + (1 + random.nextInt(9))),
            Map.entry("text", () -> "'" + text(random.nextInt(6)) + "'"),
            Map.entry("like", () -> "'" + pattern() + "'"),
            choice("word", "{text}|{text}|{text}|'straße'|'ΟΔΟΣ'|'İi'"),
            choice(
                "real", "{tenth}|{tenth}|{tenth}|{dec}|'NaN'::real|'-Infinity'::real|'-0'::real"),
            choice("date", "'202{count}-0{digit}-1{digit}'|'202{count}-01-01'|'196{digit}-12-31'"),
            choice("time", "{date}|'202{count}-0{digit}-11 1{digit}:0{digit}:00.{digit}'"),
            choice("far", "'infinity'|'-infinity'|'0044-03-15 BC'|'12021-01-01'"),
            // Nothing lies near a whole hour ago, so the time that the test takes can't matter.
            choice(
                "recent",
                "now() - '{int} hours 37 min'::interval|now() - '{int} days 37 min'::interval"),
            choice(
                "span",
                "'{int} hours'|'{int} days'|'{count} months {n} days'|'1 year -{count} hours'"),
            choice(
                "shift",
                "'2024-03-{march} 0{n0}:30+00'|'2024-10-2{digit} 0{n0}:30+00'|'2024-01-31 23:00+00'"),
            choice("length", "1 mon|30 days|720:00:00|1 day|24:00:00|1 year|360 days|1 day -24:00"),
            choice("term", "'{length}'"),
            choice("terms", "'{\"{length}\"}'|'{\"{length}\",\"{length}\"}'"),
            // Letters whose cases don't pair up: the Kelvin sign, long s, final sigma and so on.
            choice("letter", "k|K|\u212A|s|S|ſ|σ|ς|Σ|i|I|ı|İ|ß|ẞ|µ|μ|Μ|ǅ|ǆ|Ǆ|å|Å|\u212B|é|É"),
            choice("letters", "'{letter}'|'{letter}{letter}'"),
            choice(
                "letterset", "{letter}|{letter}|[{letter}]|[^{letter}]|[a-z]|[^A-Z]|[α-ω]|[À-ÿ]"),
            choice("spans", "span|term|days"),
            choice("march", "29|30|31"),
            choice("n0", "0|1|2"),
            choice("zone", "'UTC'|'America/New_York'|'Asia/Kathmandu'|'GMT+3'"),
            choice("scalar", "1|1.0|2.5|true|null|\"a\"|\"b\"|\"é\\n\\\"\""),
            choice(
                "json",
                "{scalar}|{scalar}|[{scalar}, {scalar}]|[]|{\"a\": {scalar}}|[{\"b\": {scalar}}]"),
            choice(
                "doc",
                "'{json}'|'{\"a\": {json}}'|'{\"a\": {json}, \"b\": {json}, \"n\": {n}}'|'{}'"),
            choice("key", "'a'|'b'|'c'|0|1|(-1)"),
            choice("path", "'{a,a}'|'{a,0}'|'{b,-1,b}'|'{0,b}'|'{}'"),
            choice("tag", "a|b|c|\"d e\"|\"NULL\"|NULL"),
            choice("tags", "'{ {tag} }'|'{ {tag},{tag} }'|'{ {tag},{tag},{tag} }'|'{}'"),
            choice("ints", "'{ {n} }'|'{ {n},{n},{n} }'|'{ {n},NULL }'|'{}'"),
            choice("moods", "'{ calm }'|'{calm,\"Grim one\"}'|'{}'"),
            choice("nick", "'Ab'|'aB'|'ab'|'B'|'c'|'a_B'"),
            choice("atom", "a|b|A|I|é|.|[ab]|[^a ]|[A-Z_]|\\w|\\W|\\s|\\\\|[[:upper:]]|(?:ab)|😀"),
            choice("times", "||||*|+|?|{1,2}|{2,}|*?"),
            choice("edge", "||||^|$|\\m|\\M|\\y"),
            Map.entry(
                "regex",
                () -> fill("{edge}{atom}{times}({atom}{times}|{edge}{atom}){times}{edge}")),
            choice("match", "~|~*|!~|!~*"),
            choice("holds", "@>|<@|&&|=|<>"),
            choice("bool", "true|false"),
            choice("mood", "'calm'|'Grim one'"),
            choice("uuid", "'{digit}{count}ABCDEF-0000-4000-8000-000000000000'"),
            choice("op", "=|<>|<|<=|>|>="),
            choice("eq", "=|<>"),
            choice("not", "|NOT"),
            choice("any", "ANY|ALL"),
            choice("sum", "+|-|*"),
            choice("integer", "small|whole|positive"),
            choice("number", "small|whole|price|exact|single|twice"),
            choice("ordered", "bytes|points|padded"),
            choice("field", "year|quarter|month|week|day|hour|minute"),
            choice("part", "dow|isodow|doy|isoyear|decade"));
  }

  private Map.Entry<String, Supplier<String>> choice(String name, String choices) {
    return Map.entry(name, () -> fill(pick(List.of(choices.split("\\|")))));
  }

  String table(int rows) {
    List<String[]> columns = COLUMNS.stream().map(column -> column.split("\\|")).toList();
    StringBuilder sql =
        new StringBuilder(
            "CREATE EXTENSION citext; CREATE TYPE mood AS ENUM ('calm', 'Grim one'); CREATE DOMAIN amount AS integer;"
                + " CREATE TABLE t (id serial, far date, distant timestamp");
    columns.forEach(column -> sql.append(", " + column[0] + " " + column[1]));
    sql.append(");");
    for (int row = 0; row < rows; row++) {
      sql.append(fill("INSERT INTO t VALUES (DEFAULT, {far}, {far}"));
      columns.forEach(
          it -> sql.append(random.nextInt(8) == 0 ? ", NULL" : fill(", {" + it[2] + "}")));
      sql.append(");");
    }
    return sql.toString();
  }

  String fill(String template) {
    return HOLE.matcher(template)
        .replaceAll(hole -> Matcher.quoteReplacement(holes.get(hole.group(1)).get()));
  }

  String tree(List<String> templates, int depth) {
    if (depth == 0) {
      return "(" + fill(pick(templates)) + ")";
    }
    String join = pick(List.of(" AND ", " OR "));
    return fill("{not} (") + tree(templates, depth - 1) + join + tree(templates, depth / 2) + ")";
  }

  private String text(int length) {
    return Stream.generate(() -> pick(LETTERS)).limit(length).collect(Collectors.joining());
  }

  private String pattern() {
    return Stream.generate(() -> random.nextInt(5) < 2 ? "%" : text(1).replace("\\", escaped()))
        .limit(random.nextInt(5))
        .collect(Collectors.joining());
  }

  private String escaped() {
    return pick(List.of("\\\\", "\\%", "\\_", "\\a"));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
