package dev.plancast.benchmarks.pgjdbc;

/**
 * How one test ended.
 *
 * @param id tells apart the runs of one method with different arguments
 * @param failure its exception, on one line, or an empty string
 */
record Result(String className, String method, String id, Status status, String failure) {

  enum Status {
    PASSED,
    FAILED,
    SKIPPED
  }

  static Result parse(String line) {
    String[] fields = line.split("\t", -1);
    return new Result(fields[0], fields[1], fields[2], Status.valueOf(fields[3]), fields[4]);
  }

  String toLine() {
    return String.join("\t", className, method, id, status.name(), failure);
  }

  String shortName() {
    return className.substring(className.lastIndexOf('.') + 1) + "." + method;
  }
}
