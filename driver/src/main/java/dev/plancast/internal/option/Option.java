package dev.plancast.internal.option;

import dev.plancast.internal.inference.Device;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Each option's name, default, syntax and description. Immutable. */
public final class Option<T> {

  public static final String PREFIX = "plancast.";

  private static final List<Option<?>> DECLARED = new ArrayList<>();

  /** Every option, in the order of the manual. */
  public static final List<Option<?>> ALL = Collections.unmodifiableList(DECLARED);

  public static final Option<String> MODEL =
      declare("model", "", Syntax.TEXT, "A model file, or classpath:name. Built in if empty.");
  public static final Option<Device.Kind> DEVICE =
      declare("device", "auto", Syntax.oneOf(Device.Kind.values()), "Where the model runs.");
  public static final Option<Double> GPU =
      declare("gpu", "0", Syntax.INDEX, "The number of the CUDA device.");
  public static final Option<Double> GPU_MEGABYTES =
      declare(
          "gpuMegabytes",
          String.valueOf(Device.DEFAULT_MEGABYTES),
          Syntax.COUNT,
          "The most GPU memory for one model.");
  private static final Map<Limit, Option<Double>> LIMITS = declareLimits();
  public static final Option<Boolean> TRIAL =
      declare(
          "trial", "false", Syntax.FLAG, "Run what may be under rejectMillis, and stop it there.");
  public static final Option<IntervalEnd> BOUND =
      declare(
          "bound", "point", Syntax.oneOf(IntervalEnd.values()), "Which time the limits compare.");
  public static final Option<OnFailure> ON_FAILURE =
      declare(
          "onFailure",
          "allow",
          Syntax.oneOf(OnFailure.values()),
          "What happens to work that can't be estimated.");
  public static final Option<Boolean> DRY_RUN =
      declare("dryRun", "false", Syntax.FLAG, "Log what would be refused, and refuse nothing.");
  public static final Option<TagLimits> TAG_LIMITS =
      declare(
          "tagLimits",
          "",
          Syntax.of(TagLimits.ALLOWED, TagLimits::parse),
          "Limits for statements with a given SQLCommenter tag.");
  public static final Option<Boolean> TIGHTEN_ONLY =
      declare("tightenOnly", "false", Syntax.FLAG, "Let tags and client info only lower limits.");
  public static final Option<String> OPTIONS_FILE =
      declare(
          "optionsFile",
          "",
          Syntax.TEXT,
          "A properties file of limits, read again when it changes.");
  public static final Option<Boolean> TERSE_MESSAGES =
      declare("terseMessages", "false", Syntax.FLAG, "Give a refusal's reason only to the log.");
  public static final Option<Double> HEAVY_MILLIS =
      declare("heavyMillis", "off", Syntax.LIMIT, "Need a slot at or above this estimated time.");
  public static final Option<Double> HEAVY_SLOTS =
      declare("heavySlots", "2", Syntax.COUNT, "Heavy statements at once, for each database.");
  public static final Option<Double> HEAVY_WAIT_MILLIS =
      declare("heavyWaitMillis", "10000", Syntax.LIMIT, "The longest wait for a slot.");
  public static final Option<Double> TRANSACTION_MILLIS =
      declare(
          "transactionMillis", "off", Syntax.LIMIT, "The most estimated time for one transaction.");
  public static final Option<Double> TRANSACTION_ROWS =
      declare(
          "transactionRows", "off", Syntax.LIMIT, "The most estimated rows for one transaction.");
  public static final Option<Double> TRANSACTION_STATEMENTS =
      declare(
          "transactionStatements", "off", Syntax.LIMIT, "The most statements in one transaction.");
  public static final Option<Double> BUDGET_MILLIS_PER_SECOND =
      declare(
          "budgetMillisPerSecond", "off", Syntax.LIMIT, "The database time that each key may use.");
  public static final Option<String> BUDGET_BURST_MILLIS =
      declare("budgetBurstMillis", "auto", Syntax.TEXT, "The most time that a key can save up.");
  public static final Option<String> BUDGET_TAG =
      declare("budgetTag", "", Syntax.TEXT, "The SQLCommenter tag whose value is the key.");
  public static final Option<String> BUDGET_KEY =
      declare("budgetKey", "", Syntax.TEXT, "The key of statements that have no other.");
  public static final Option<String> BUDGET_OVERRIDES =
      declare(
          "budgetOverrides",
          "",
          Syntax.TEXT,
          "Other rates for some keys, as in acme=500/8000,ops=off.");
  public static final Option<String> BUDGET_STORE =
      declare(
          "budgetStore",
          "",
          Syntax.TEXT,
          "The URL of a Redis or Valkey in which JVMs share budgets.");
  public static final Option<String> POLICY =
      declare("policy", "", Syntax.TEXT, "The class of an AdmissionPolicy.");
  public static final Option<String> LISTENERS =
      declare("listeners", "", Syntax.TEXT, "EstimateListener classes, separated by commas.");
  public static final Option<Double> LOG_MILLIS =
      declare("logMillis", "off", Syntax.LIMIT, "Log at or above this estimated or real time.");
  public static final Option<Boolean> LOG_REFUSALS =
      declare("logRefusals", "false", Syntax.FLAG, "Log refusals, even while logMillis is off.");
  public static final Option<Boolean> LOG_VALUES =
      declare("logValues", "false", Syntax.FLAG, "Log literals and bound values too.");
  public static final Option<Boolean> LOG_PLANS =
      declare("logPlans", "false", Syntax.FLAG, "Log each refusal with the tree of its plan.");
  public static final Option<Boolean> CALLER =
      declare("caller", "false", Syntax.FLAG, "Find the application frame behind each statement.");
  public static final Option<List<String>> CALLER_PACKAGES =
      declare(
          "callerPackages",
          "",
          Syntax.PACKAGES,
          "The application's packages, separated by commas.");
  public static final Option<Boolean> MONITOR =
      declare("monitor", "false", Syntax.FLAG, "Keep the table of what each statement costs.");
  public static final Option<String> MONITOR_FILE =
      declare(
          "monitorFile",
          "off",
          Syntax.TEXT,
          "An .html file that shows that table, or a .json one to merge.");
  public static final Option<Double> SUMMARY_SECONDS =
      declare(
          "summarySeconds", "off", Syntax.INTERVAL, "How often to log the costliest statements.");
  public static final Option<Boolean> TRACING =
      declare("tracing", "true", Syntax.FLAG, "Put estimates on OpenTelemetry's current span.");
  public static final Option<Double> SAMPLE =
      declare("sample", "1", Syntax.SHARE, "The share to estimate when no limit needs an answer.");
  public static final Option<Double> REMEMBER_SECONDS =
      declare("rememberSeconds", "10", Syntax.DECIMAL, "How long a plan may be used again.");
  public static final Option<Boolean> LEARN =
      declare("learn", "true", Syntax.FLAG, "Correct later estimates from observed runs.");
  public static final Option<String> RECORD =
      declare("record", "off", Syntax.TEXT, "A file that collects statements for training.");
  public static final Option<Double> RECORD_MEGABYTES =
      declare("recordMegabytes", "16", Syntax.COUNT, "The largest size of that file.");
  public static final Option<String> RECORD_TEXT =
      declare("recordText", "", Syntax.TEXT, "The columns whose text that file may hold, or *.");

  /** The options that the guard reads for each statement, and so the options file may change. */
  static final List<Option<?>> CHANGEABLE =
      Stream.<Option<?>>concat(
              LIMITS.values().stream(),
              Stream.of(
                  TRIAL,
                  ON_FAILURE,
                  DRY_RUN,
                  TAG_LIMITS,
                  TIGHTEN_ONLY,
                  TERSE_MESSAGES,
                  HEAVY_MILLIS,
                  HEAVY_SLOTS,
                  HEAVY_WAIT_MILLIS,
                  TRANSACTION_MILLIS,
                  TRANSACTION_ROWS,
                  TRANSACTION_STATEMENTS,
                  BUDGET_MILLIS_PER_SECOND,
                  BUDGET_BURST_MILLIS,
                  BUDGET_OVERRIDES))
          .toList();

  private final String key;
  private final String fallback;
  private final Syntax<T> syntax;
  private final String description;

  private Option(String key, String fallback, Syntax<T> syntax, String description) {
    this.key = key;
    this.fallback = fallback;
    this.syntax = syntax;
    this.description = description;
  }

  private static Map<Limit, Option<Double>> declareLimits() {
    Map<Limit, Option<Double>> options = new EnumMap<>(Limit.class);
    for (Limit limit : Limit.ALL) {
      String name = limit.key().substring(PREFIX.length());
      options.put(limit, declare(name, "off", Syntax.LIMIT, limit.description()));
    }
    return options;
  }

  public static Option<Double> of(Limit limit) {
    return Objects.requireNonNull(LIMITS.get(limit));
  }

  private static <T> Option<T> declare(
      String name, String fallback, Syntax<T> syntax, String description) {
    Option<T> option = new Option<>(PREFIX + name, fallback, syntax, description);
    DECLARED.add(option);
    return option;
  }

  /** Returns the full name, prefix included. */
  public String key() {
    return key;
  }

  /** Describes the option to a SQL tool. */
  public DriverPropertyInfo describe(Map<String, String> given) {
    DriverPropertyInfo info = new DriverPropertyInfo(key, given.getOrDefault(key, fallback));
    info.description = description;
    info.choices = syntax.choices().isEmpty() ? null : syntax.choices().toArray(String[]::new);
    return info;
  }

  T read(Map<String, String> given) throws SQLException {
    String text = given.getOrDefault(key, fallback).strip();
    return syntax
        .parser()
        .apply(text)
        .orElseThrow(
            () -> Options.invalid(key + " must be " + syntax.allowed() + ", not '" + text + "'"));
  }
}
