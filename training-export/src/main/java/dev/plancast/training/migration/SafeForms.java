package dev.plancast.training.migration;

import static dev.plancast.training.schema.SchemaStatement.words;

import dev.plancast.training.schema.SchemaStatement;
import java.util.List;
import java.util.regex.Pattern;

/** The well-known ways to make a change without blocking a table while it is read. */
final class SafeForms {
  private record Form(Pattern statement, String advice) {
    Form(String statement, String advice) {
      this(words(statement), advice);
    }
  }

  private static final List<Form> FORMS =
      List.of(
          new Form(
              "create (unique )?index\\b",
              "Use CREATE INDEX CONCURRENTLY, outside a transaction. For a partitioned table, do so on each partition first."),
          new Form("reindex\\b", "Use REINDEX CONCURRENTLY, outside a transaction."),
          new Form(
              "refresh\\b",
              "Use REFRESH MATERIALIZED VIEW CONCURRENTLY, which needs a unique index."),
          new Form(
              "alter table .*\\battach partition\\b",
              "First give the partition the parent's indexes, and a valid CHECK for its bounds."),
          new Form(
              "alter table .*\\balter .*\\btype\\b",
              "Add a column of the new type, fill it in batches, and then swap the two."),
          new Form(
              "alter table .*\\bset not null\\b",
              "First add CHECK (... IS NOT NULL) NOT VALID, and VALIDATE it in a later transaction."),
          new Form(
              "alter table .*\\badd .*\\b(unique|primary key)\\b",
              "Build a unique index CONCURRENTLY, and then add the constraint USING INDEX."),
          new Form(
              "alter table .*\\badd .*\\b(check|references)\\b",
              "Add the constraint NOT VALID, and VALIDATE it in a later transaction."),
          new Form(
              "alter table .*\\badd .*\\b(default|generated|(big|small)?serial)\\b",
              "Add the column without a value, then set its default, and fill it in batches."),
          new Form(
              "(with\\b.*\\b)?(update|delete|merge)\\b",
              "Change the rows in batches, each in a transaction of its own."));

  private SafeForms() {}

  /** Returns the advice for a statement that blocks for long, or empty text. */
  static String of(SchemaStatement statement) {
    return FORMS.stream()
        .filter(form -> statement.startsWith(form.statement))
        .map(Form::advice)
        .findFirst()
        .orElse("");
  }
}
