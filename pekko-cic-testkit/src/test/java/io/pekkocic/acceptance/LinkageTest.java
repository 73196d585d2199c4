package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Finds a call that another version of Pekko cannot serve, even where no test makes it. */
@EnabledIfSystemProperty(
    named = "pekko.version",
    matches = ".+",
    disabledReason = "The compiler has checked the version of Pekko that the build names")
final class LinkageTest {
  @Test
  void everyMethodAndFieldThatTheLibrariesUseExists() {
    List<JavaAccess<?>> uses =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.pekkocic")
                .stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(use -> comesWithPekko(use.getTargetOwner()))
                .toList();

    assertThat(uses)
        .isNotEmpty()
        .filteredOn(use -> use.getTarget().resolveMember().isEmpty())
        .map(JavaAccess::getDescription)
        .isEmpty();
  }

  private static boolean comesWithPekko(JavaClass type) {
    return type.getName().matches("(org\\.apache\\.pekko|scala|com\\.(typesafe|fasterxml))\\..*");
  }
}
