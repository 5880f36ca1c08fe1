package dev.plancast.training.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.text.Keyword;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The titles, the dates and their rules are the paper's own examples. */
class RulesTest {

  private static final List<String> TITLES = List.of("Dinos in Kas", "Schla in Tra");
  private static final List<String> DATES = List.of("(2002-06-29)", "(2014-08-26)");

  @Test
  void prefixSearchGivesThePapersCandidates() {
    assertThat(names(candidates(TITLES, "Din%").keySet().stream()))
        .contains("<PREFIX, Pt(Din), 3>", "<PREFIX, PC Pt(in), 3>")
        .containsAll(
            combine(
                "<PREFIX, %s%s, 3>",
                List.of("Pt(D) Pl", "PC Pl", "PC Pt(i) Pl", "PC Pt(in) Pl", "Pt(Din) Pl"),
                List.of("", " Ps", " Ps Pl", " Ps Pl Ps", " Ps Pl Ps PC Pl")))
        .noneMatch(rule -> rule.contains("SUFFIX"));
  }

  @Test
  void containmentSearchGivesThePapersPrefixAndSuffixCandidates() {
    List<String> keyword = List.of("Pt(06)", "Pn Pt(6)", "Pn", "Pt(0) Pn");
    List<String> after = List.of("", " Pt(-)", " Pt(-) Pn", " Pt(-) Pn Pt())");
    List<String> before = List.of("", "Pt(-) ", "Pn Pt(-) ", "Pt(() Pn Pt(-) ");
    assertThat(names(candidates(DATES, "%06%").keySet().stream()))
        .containsAll(combine("<PREFIX, %s%s, 2>", keyword, after))
        .containsAll(combine("<SUFFIX, %s%s, 2>", before, keyword));
  }

  @Test
  void oneGeneralRuleCoversBothTitlesAndLaterOnes() {
    List<Rule> rules = RuleSelection.select(candidates(TITLES, "Din%", "Sch%"), TITLES, 100);
    assertThat(names(rules.stream())).containsExactly("<PREFIX, PC Pl, 3>");
    assertThat(extracted(rules, List.of("Rex"))).containsExactly("Rex");
  }

  @Test
  void tightBoundSelectsTheRuleThatExtractsOnlyTheMonths() {
    Map<Rule, Set<String>> candidates = candidates(DATES, "%06%", "%08%");
    assertThat(extracted(RuleSelection.select(candidates, DATES, 100), DATES))
        .containsOnly("20", "06", "29", "08", "26");
    List<Rule> tight = RuleSelection.select(candidates, DATES, 3);
    assertThat(tight).hasSize(1);
    assertThat(extracted(tight, DATES)).containsExactly("06", "08");
  }

  @Test
  void letterClassesCoverUnicode() {
    List<String> names = List.of("Ölund", "Жуков", "𐐀𐐨𐐩𐐪", "東京都庁");
    List<Rule> rules = RuleSelection.select(candidates(names, "Öl%", "%都庁"), names, 100);
    assertThat(extracted(rules, names)).contains("Öl", "Жу", "𐐀𐐨", "都庁", "ов");
  }

  @Test
  void ilikeKeywordIsLearnedAsTheValueSpellsIt() {
    RuleGeneration generation = new RuleGeneration();
    generation.add(new Keyword("din", true, false), true, TITLES);
    assertThat(generation.candidates().values()).isNotEmpty().containsOnly(Set.of("Din"));
  }

  @Test
  void selectionCoversAnyWorkloadAndKeepsToAnyBound() {
    Random random = new Random(1);
    for (int i = 0; i < 50; i++) {
      List<String> values = Stream.generate(() -> text(random)).limit(20).toList();
      List<String> keywords =
          values.stream()
              .limit(5)
              .map(v -> v.substring(random.nextInt(3), 3 + random.nextInt(5)))
              .toList();
      Map<Rule, Set<String>> candidates =
          candidates(values, keywords.stream().map(k -> "%" + k + "%").toArray(String[]::new));
      assertThat(extracted(RuleSelection.select(candidates, values, 10_000), values))
          .containsAll(keywords);
      int bound = 1 + random.nextInt(30);
      assertThat(extracted(RuleSelection.select(candidates, values, bound), values))
          .hasSizeLessThan(bound);
    }
  }

  private static String text(Random random) {
    StringBuilder text = new StringBuilder();
    random.ints(8, 0, 9).forEach(i -> text.append("abéAZ07 -".charAt(i)));
    return text.toString();
  }

  private static Map<Rule, Set<String>> candidates(List<String> values, String... patterns) {
    RuleGeneration generation = new RuleGeneration();
    for (String pattern : patterns) {
      Keyword.of(Operator.LIKE, pattern).forEach(keyword -> generation.add(keyword, false, values));
    }
    return generation.candidates();
  }

  private static List<String> extracted(List<Rule> rules, List<String> values) {
    return rules.stream()
        .flatMap(rule -> values.stream().flatMap(value -> rule.extract(value).stream()))
        .map(Keyword::text)
        .distinct()
        .toList();
  }

  private static List<String> names(Stream<Rule> rules) {
    return rules.map(Rule::toString).toList();
  }

  private static List<String> combine(String format, List<String> firsts, List<String> seconds) {
    return firsts.stream()
        .flatMap(first -> seconds.stream().map(second -> format.formatted(first, second)))
        .toList();
  }
}
