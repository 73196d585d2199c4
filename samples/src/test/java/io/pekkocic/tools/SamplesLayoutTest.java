package io.pekkocic.tools;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.pekkocic.tools.cli.Cic;
import org.junit.jupiter.api.Test;

/** The module holds examples, which can be copied one by one, and tools. */
final class SamplesLayoutTest {
  private static final String EXAMPLES = "io.pekkocic.examples..";
  private static final String TOOLS = "io.pekkocic.tools..";

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(Cic.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void everyClassIsAnExampleOrATool() {
    classes().should().resideInAnyPackage(EXAMPLES, TOOLS).check(CLASSES);
  }

  @Test
  void eachExampleStandsAlone() {
    slices().matching("io.pekkocic.examples.(*)..").should().notDependOnEachOther().check(CLASSES);
  }

  @Test
  void examplesUseOnlyThePublicApi() {
    noClasses()
        .that()
        .resideInAPackage(EXAMPLES)
        .should()
        .dependOnClassesThat(
            resideInAPackage("..internal..")
                .or(resideInAnyPackage(TOOLS, "io.pekkocic.testkit..", "picocli..")))
        .check(CLASSES);
  }

  @Test
  void toolsDoNotUseEachOtherInCircles() {
    slices().matching("io.pekkocic.tools.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
