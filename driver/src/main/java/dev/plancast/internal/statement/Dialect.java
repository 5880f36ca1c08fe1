package dev.plancast.internal.statement;

/**
 * How a text will be read. Immutable.
 *
 * @param placeholders whether a question mark stands for a value, as in a prepared statement
 * @param escapes whether pgjdbc replaces JDBC escapes such as <code>{fn now()}</code>
 * @param standardStrings whether a backslash in a plain string is an ordinary character
 */
public record Dialect(boolean placeholders, boolean escapes, boolean standardStrings) {}
