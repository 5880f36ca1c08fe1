package dev.plancast.training.planfile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites a plan in EXPLAIN's text format as JSON, so that one parser gives both their meaning.
 */
final class TextPlan {

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamWriteConstraints(
              StreamWriteConstraints.builder().maxNestingDepth(Integer.MAX_VALUE).build())
          .build();
  private static final Pattern SUBPLAN = Pattern.compile("(InitPlan|SubPlan|CTE) \\S.*");
  private static final Pattern HIDDEN_NODE = Pattern.compile(".*?->  .* \\(cost=\\d");
  private static final Pattern DETAIL = Pattern.compile("([A-Z][A-Za-z -]*): (.*)");
  private static final Pattern HOLDS_SQL = Pattern.compile(".*(Cond|Filter|Key|Output|Call)");
  private static final Pattern EXECUTION = Pattern.compile("Execution [Tt]ime: (\\d+\\.?\\d*) ms");
  private static final Pattern FOOTER = Pattern.compile("\\(\\d+ \\p{L}+\\)|Query Text:.*");
  private static final Set<String> HAS_MEMBERS =
      Set.of("Append", "Merge Append", "BitmapAnd", "BitmapOr", "ModifyTable", "Custom Scan");

  private final SavedLines lines;
  private final JsonGenerator out;
  private final NodeLine root;
  private final Deque<OpenNode> open = new ArrayDeque<>();
  private String subplan = "";
  private int subplanIndent;
  private boolean treeEnded;
  private boolean jit;
  private boolean optimized;
  private double millis = Double.NaN;

  /** A node that may yet get children. */
  private static final class OpenNode {
    final String type;
    final int indent;
    boolean hasChildren;
    int inputs;

    OpenNode(String type, int indent) {
      this.type = type;
      this.indent = indent;
    }
  }

  private TextPlan(NodeLine root, SavedLines lines, JsonGenerator out) {
    this.root = root;
    this.lines = lines;
    this.out = out;
  }

  /** Reads on from a root's line to the end of its plan. */
  static String toJson(String first, SavedLines lines) throws IOException {
    NodeLine root = NodeLine.parse(first);
    if (root.isChild()) {
      throw new PlanException("this node has no plan above it: save the whole plan");
    }
    StringWriter json = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(json)) {
      TextPlan plan = new TextPlan(root, lines, out);
      out.writeStartObject();
      out.writeFieldName("Plan");
      plan.start(root, root.indent());
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (endsPlan(line) || json.getBuffer().length() > PlanParser.MAX_CHARACTERS) {
          lines.putBack(line);
          break;
        }
        plan.read(line);
      }
      plan.finish();
    }
    return json.toString();
  }

  private static boolean endsPlan(String line) {
    String text = line.strip();
    return (NodeLine.isNode(line) && !text.startsWith(NodeLine.ARROW))
        || FOOTER.matcher(text).matches()
        || PlanScanner.startsJson(line)
        || line.contains("LOG:  ")
        || PlanScanner.LOGGED_PLAN.matcher(line).find();
  }

  private void read(String line) throws IOException {
    String text = line.strip();
    int indent = line.length() - line.stripLeading().length();
    Matcher execution = EXECUTION.matcher(text);
    Matcher detail = DETAIL.matcher(text);
    if (text.startsWith(NodeLine.ARROW)) {
      child(NodeLine.parse(line));
    } else if (HIDDEN_NODE.matcher(text).lookingAt() && !detail.matches()) {
      throw new PlanException("this node has other text before it: remove that from the line");
    } else if (execution.matches()) {
      millis = Double.parseDouble(execution.group(1));
    } else if (text.equals("JIT:") || text.startsWith("Options: Inlining")) {
      jit = true;
      optimized |= text.contains("Optimization true");
    } else if (indent <= root.indent()) {
      treeEnded |= !text.isEmpty();
    } else if (SUBPLAN.matcher(text).matches()) {
      subplan = text;
      subplanIndent = indent;
    } else if (detail.matches() && !treeEnded && !open.element().hasChildren) {
      detail(detail.group(1), detail.group(2));
    }
  }

  /** Writes a line such as {@code Filter: ...}, which JSON has under the same name. */
  private void detail(String name, String start) throws IOException {
    String value =
        HOLDS_SQL.matcher(name).matches() ? PrintedSql.read(start, lines, root.indent()) : start;
    out.writeStringField(name.equals("Hash Key") ? "Group Key" : name, value);
  }

  private void child(NodeLine node) throws IOException {
    // A sub-plan's arrow stands further in than its siblings', and its name where theirs do.
    int indent = subplan.isEmpty() ? node.indent() : subplanIndent;
    if (treeEnded || indent <= root.indent()) {
      throw new PlanException(
          "this node isn't under its plan: save the plan with its indents, and no lines broken");
    }
    while (open.element().indent >= indent) {
      close();
    }
    OpenNode parent = open.element();
    if (!parent.hasChildren) {
      out.writeArrayFieldStart("Plans");
      parent.hasChildren = true;
    }
    start(node, indent);
    if (!subplan.isEmpty()) {
      out.writeStringField("Subplan Name", subplan);
      out.writeStringField("Parent Relationship", subplan.startsWith("S") ? "SubPlan" : "InitPlan");
      subplan = "";
    } else if (++parent.inputs == 2 && !HAS_MEMBERS.contains(parent.type)) {
      out.writeStringField("Parent Relationship", "Inner");
    }
  }

  private void start(NodeLine node, int indent) throws IOException {
    out.writeStartObject();
    for (Map.Entry<String, String> field : node.fields().entrySet()) {
      out.writeStringField(field.getKey(), field.getValue());
    }
    // A node that never ran prints no time, where JSON prints 0 if the plan is timed.
    if (root.isTimed() && !node.isTimed()) {
      out.writeNumberField(NodeLine.TIME, 0);
    }
    open.push(new OpenNode(node.type(), indent));
  }

  private void close() throws IOException {
    if (open.pop().hasChildren) {
      out.writeEndArray();
    }
    out.writeEndObject();
  }

  private void finish() throws IOException {
    while (!open.isEmpty()) {
      close();
    }
    if (jit) {
      out.writeObjectFieldStart("JIT");
      out.writeBooleanField("Optimization", optimized);
      out.writeEndObject();
    }
    if (!Double.isNaN(millis)) {
      out.writeNumberField("Execution Time", millis);
    }
    out.writeEndObject();
  }
}
