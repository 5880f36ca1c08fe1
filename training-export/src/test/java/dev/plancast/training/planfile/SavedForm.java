package dev.plancast.training.planfile;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The ways in which tools save a plan that ran for 2.5 ms. */
enum SavedForm {
  BARE(plan -> plan),
  UNALIGNED(plan -> "QUERY PLAN\n" + plan + "(9 rows)\n"),
  BORDER_0(plan -> "  QUERY PLAN  \n------------\n" + rows(plan, "", "+") + "(1 row)\n"),
  BORDER_1(
      plan -> "db=> EXPLAIN ...\n QUERY PLAN \n──────\n" + rows(plan, " ", "↵") + "(1 ligne)\n"),
  BORDER_2(plan -> "+---+\n| QUERY PLAN |\n+---+\n" + rows(plan, "| ", "+|") + "+---+\n"),
  DOUBLE_BORDER(plan -> "╔═══╗\n║ QUERY PLAN ║\n╟───╢\n" + rows(plan, "║ ", " ║") + "╚═══╝\n"),
  EXPANDED(
      plan ->
          isJson(plan)
              ? "-[ RECORD 1 ]---\nQUERY PLAN"
                  + rows(plan, " ".repeat(11) + "| ", "+").substring(10)
              : rows(plan, "-[ RECORD 1 ]---\nQUERY PLAN | ", "")),
  WRAPPED(plan -> each(plan, line -> " " + line.replaceAll("(.{20})(?=.)", "$1.\n."))),
  CSV(plan -> "\"QUERY PLAN\"\n" + (isJson(plan) ? cell(plan) : each(plan, SavedForm::cell))),
  COPIED_FROM_PGADMIN(plan -> isJson(plan) ? cell(plan) : each(plan, line -> '"' + line + '"')),
  SINGLE_QUOTED(plan -> isJson(plan) ? literal(plan) : each(plan, SavedForm::literal)),
  SINGLE_QUOTED_WITHOUT_DOUBLING(
      plan -> isJson(plan) ? plan : each(plan, line -> "'" + line + "'")),
  DBEAVER(
      plan ->
          "QUERY PLAN   |\n------+\n"
              + rows(isJson(plan) ? plan.replace('\n', '¶') : plan, "", "|")),
  COPIED_FROM_A_WEB_PAGE(plan -> plan.replace("  ", "\u00A0 ")),
  COLOURED(plan -> each(plan, line -> "\u001B[1;32m" + line + "\u001B[0m")),
  WINDOWS(plan -> "\uFEFFSlow query, May\r\n\r\n" + plan.replace("\n", " \r\n\r\n")),
  STDERR_LOG(
      plan ->
          "[7] LOG:  statement: SELECT '\n\t{\"a\": 1}'\n[7] LOG:  "
              + logged(plan).replace("\n", "\n\t")
              + "\n[7] ERROR:  oops\n"),
  CONTAINER_LOG(
      plan -> each("[7] LOG:  " + logged(plan).replace("\n", "\n\t"), line -> "db-1  | " + line)),
  SYSLOG(SavedForm::syslog),
  CSV_LOG(plan -> "2024-05-01,\"ann\",LOG,00000," + cell(logged(plan)) + ",,,\"psql\"\n"),
  JSON_LOG(
      plan ->
          "{\"timestamp\":\"1\",\"message\":\"ready\"}\n{\"timestamp\":\"2\",\"message\":\""
              + logged(plan).replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
              + "\"}\n");

  private final UnaryOperator<String> form;

  SavedForm(UnaryOperator<String> form) {
    this.form = form;
  }

  String save(String plan) {
    return form.apply(plan) + "\n";
  }

  private static boolean isJson(String plan) {
    return plan.startsWith("[");
  }

  private static String logged(String plan) {
    String body = plan.replaceAll(",\\s*\"Execution Time.*|Execution Time.*", "").strip();
    return "duration: 2.500 ms  plan:\n"
        + (isJson(plan) ? body.substring(2, body.length() - 2) : "Query Text: SELECT\n{\n" + body);
  }

  private static String syslog(String plan) {
    List<String> lines = ("LOG:  " + logged(plan).replace("\n", "\n#011")).lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(i -> "May  1 10:00:00 db postgres: [9-" + (i + 1) + "] " + lines.get(i))
        .collect(joining("\n"));
  }

  private static String literal(String text) {
    return "'" + text.stripTrailing().replace("'", "''") + "'";
  }

  private static String cell(String text) {
    return '"' + text.stripTrailing().replace("\"", "\"\"") + '"';
  }

  private static String rows(String plan, String left, String right) {
    return each(plan, line -> left + "%-130s".formatted(line) + right);
  }

  private static String each(String plan, UnaryOperator<String> change) {
    return plan.lines().map(change).collect(joining("\n", "", "\n"));
  }
}
