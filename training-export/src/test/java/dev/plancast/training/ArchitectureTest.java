package dev.plancast.training;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.plancast.PlancastDriver;
import dev.plancast.internal.plan.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {

  private static final List<String> MODULES =
      List.of(
          "onnx-models",
          "driver",
          "training-export",
          "spring-boot-starter",
          "junit",
          "examples",
          "benchmarks");

  /** A source file's own package, and then those that it imports from. */
  private static final Pattern PACKAGE =
      Pattern.compile("(?m)^(?:package|import(?: static)?) ([a-z0-9.]+)(?:;|\\.[A-Z])");

  private static final JavaClasses MODELS = moduleOf(Plan.class);
  private static final JavaClasses DRIVER = moduleOf(PlancastDriver.class);
  private static final JavaClasses TRAINING = moduleOf(UserError.class);

  @Test
  void theModelsKnowNoJdbc() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "javax.sql..", "org.postgresql..")
        .check(MODELS);
  }

  @Test
  void theDriverKnowsNoTensors() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "ai.onnxruntime..", "dev.plancast.internal.feature..", "dev.plancast.internal.sample..")
        .check(DRIVER);
  }

  @Test
  void noTrainingLibraryReachesAnApplication() {
    for (JavaClasses module : List.of(MODELS, DRIVER)) {
      noClasses()
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              "dev.plancast.training..",
              "ai.djl..",
              "net.sf.jsqlparser..",
              "picocli..",
              "org.tribuo..",
              "io.zonky..")
          .check(module);
    }
  }

  @Test
  void onlyTheDriverHasAnApi() {
    classes().should().resideInAPackage("dev.plancast.internal..").check(MODELS);
    classes().should().resideInAnyPackage("dev.plancast", "dev.plancast.internal..").check(DRIVER);
    classes().should().resideInAPackage("dev.plancast.training..").check(TRAINING);
  }

  @Test
  void theApisMethodsNameNoInternalType() {
    assertThat(
            DRIVER.stream()
                .filter(
                    type ->
                        type.getPackageName().equals("dev.plancast")
                            && type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMethods().stream())
                .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(method -> method.getAllInvolvedRawTypes().stream())
                .map(JavaClass::getName))
        .isNotEmpty()
        .noneMatch(name -> name.startsWith("dev.plancast.internal"));
  }

  @Test
  void noPackageIsSplitBetweenJars() {
    assertThat(packages(MODELS)).doesNotContainAnyElementsOf(packages(DRIVER));
  }

  /** The API is left out: it calls the internals, which implement its interfaces. */
  @Test
  void noModuleHasACycleOfPackages() {
    for (JavaClasses module : List.of(MODELS, DRIVER)) {
      slices().matching("dev.plancast.internal.(**)").should().beFreeOfCycles().check(module);
    }
    slices().matching("dev.plancast.training.(**)").should().beFreeOfCycles().check(TRAINING);
  }

  /** These modules are built later, so only their sources are at hand. */
  @ParameterizedTest
  @ValueSource(strings = {"benchmarks", "examples", "spring-boot-starter"})
  void noPackageImportsItselfInACircle(String module) throws IOException {
    Map<String, Set<String>> imports = new HashMap<>();
    for (Path source : sources(module)) {
      List<String> named =
          PACKAGE.matcher(Files.readString(source)).results().map(found -> found.group(1)).toList();
      imports.computeIfAbsent(named.get(0), own -> new HashSet<>()).addAll(named);
    }
    assertThat(imports).hasSizeGreaterThan(1);
    // The starter's API is left out, as the driver's is.
    imports.remove("dev.plancast.spring");

    // Take away the packages that import no other of those left, until none or a cycle remains.
    boolean removed = true;
    while (removed) {
      Set<String> left = Set.copyOf(imports.keySet());
      removed =
          imports
              .entrySet()
              .removeIf(
                  own ->
                      own.getValue().stream()
                          .allMatch(other -> other.equals(own.getKey()) || !left.contains(other)));
    }
    assertThat(imports.keySet()).isEmpty();
  }

  @Test
  void eachPackageOfTheDriverUsesOnlyThoseBelowIt() {
    List<String> fromTheTop =
        List.of(
            "intercept",
            "observe",
            "guard",
            "estimate",
            "explain",
            "model",
            "tables",
            "session",
            "settings",
            "option",
            "statement",
            "jvm");
    List<String> above = new ArrayList<>();
    for (String name : fromTheTop) {
      String own = "dev.plancast.internal." + name + "..";
      if (!above.isEmpty()) {
        noClasses()
            .that()
            .resideInAPackage(own)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(above.toArray(String[]::new))
            .check(DRIVER);
      }
      above.add(own);
    }
    above.add("dev.plancast");
    classes().should().resideInAnyPackage(above.toArray(String[]::new)).check(DRIVER);
  }

  @Test
  void trainingUsesOnlyTheDriversApi() {
    assertThat(
            TRAINING.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency -> dependency.getTargetClass().getPackageName())
                .filter(packages(DRIVER)::contains))
        .containsOnly("dev.plancast");
  }

  @Test
  void noClassNameIsUsedTwice() throws IOException {
    List<String> names = new ArrayList<>();
    for (String module : MODULES) {
      sources(module).forEach(source -> names.add(source.getFileName().toString()));
    }
    assertThat(names).isNotEmpty().doesNotHaveDuplicates();
  }

  private static List<Path> sources(String module) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
      return files
          .filter(file -> file.getFileName().toString().matches("[A-Z]\\w*\\.java"))
          .toList();
    }
  }

  private static Set<String> packages(JavaClasses module) {
    return module.stream().map(JavaClass::getPackageName).collect(Collectors.toSet());
  }

  private static JavaClasses moduleOf(Class<?> member) {
    return new ClassFileImporter()
        .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
  }
}
