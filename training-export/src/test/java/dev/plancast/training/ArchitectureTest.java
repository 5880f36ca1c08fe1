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
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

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

  @Test
  void trainingsPackagesHaveNoCycle() {
    slices().matching("dev.plancast.training.(*)..").should().beFreeOfCycles().check(TRAINING);
  }

  private static Set<String> packages(JavaClasses module) {
    return module.stream().map(JavaClass::getPackageName).collect(Collectors.toSet());
  }

  private static JavaClasses moduleOf(Class<?> member) {
    return new ClassFileImporter()
        .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
  }
}
