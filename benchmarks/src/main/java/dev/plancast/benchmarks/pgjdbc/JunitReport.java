package dev.plancast.benchmarks.pgjdbc;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Reads the XML report of JUnit's console launcher. */
final class JunitReport {

  private JunitReport() {}

  static List<Result> read(Path file) throws IOException {
    try {
      NodeList tests =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(file.toFile())
              .getElementsByTagName("testcase");
      List<Result> results = new ArrayList<>();
      for (int i = 0, count = tests.getLength(); i < count; i++) {
        results.add(result((Element) tests.item(i)));
      }
      return results;
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException(file + " isn't a JUnit report", e);
    }
  }

  private static Result result(Element test) {
    String failure = text(test, "failure") + text(test, "error");
    boolean skipped = test.getElementsByTagName("skipped").getLength() > 0;
    Result.Status passed = skipped ? Result.Status.SKIPPED : Result.Status.PASSED;
    return new Result(
        test.getAttribute("classname").replaceFirst("\\$.*", ""),
        test.getAttribute("name").replaceFirst("(?s)\\W.*", ""),
        text(test, "system-out").lines().findFirst().orElseThrow(),
        failure.isEmpty() ? passed : Result.Status.FAILED,
        failure.substring(0, Math.min(failure.length(), 2_000)).replaceAll("\\s+", " "));
  }

  private static String text(Element test, String tag) {
    NodeList found = test.getElementsByTagName(tag);
    return found.getLength() == 0 ? "" : found.item(0).getTextContent().strip();
  }
}
