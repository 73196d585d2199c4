package io.pekkocic.acceptance;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.pekkocic.CheckpointException;
import io.pekkocic.GroupEvent;
import io.pekkocic.GroupStatus;
import io.pekkocic.Saved;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.settings.Clock;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each package of the core and the testkit uses only those below it. */
final class LayeringTest {
  private static final String ROOT = "io.pekkocic";

  private static final List<String> TOP_DOWN =
      Stream.of(
              ".testkit",
              ".testkit.internal.sweep",
              ".testkit.diagram",
              ".testkit.simulation",
              ".testkit.internal.comparison",
              ".testkit.internal",
              ".testkit.history",
              ".micrometer",
              ".health",
              ".cluster",
              "",
              ".internal.status",
              ".internal.cluster",
              ".internal.cluster.coordinator",
              ".internal.cluster.node",
              ".internal.cluster.wire",
              ".internal.classic",
              ".internal.actor",
              ".internal.actor.children",
              ".internal.actor.pending",
              ".internal.actor.shape",
              ".internal.mailbox",
              ".internal.group",
              ".internal.keeper",
              ".internal.rollback",
              ".internal.commit",
              ".internal.roster",
              ".internal.settings",
              ".internal.operations",
              ".internal.store",
              ".internal.store.records",
              ".internal.store.layers",
              ".internal.store.files",
              ".internal.store.plugin",
              ".internal.store.format",
              ".internal.codec",
              ".internal.codec.graph",
              ".internal.codec.cbor",
              ".internal.codec.jackson",
              ".internal.codec.fidelity",
              ".internal.pekko",
              ".internal.line",
              ".protocol")
          .map(name -> ROOT + name)
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void packagesUseOnlyThoseBelowThem() {
    for (int layer = 1; layer < TOP_DOWN.size(); layer++) {
      DescribedPredicate<JavaClass> above =
          resideInAnyPackage(TOP_DOWN.subList(0, layer).toArray(String[]::new))
              .and(
                  not(
                      belongToAnyOf(
                          CheckpointException.class,
                          Saved.class,
                          GroupStatus.class,
                          SetAsideMessage.class,
                          GroupEvent.class)));
      noClasses()
          .that()
          .resideInAPackage(TOP_DOWN.get(layer))
          .should()
          .dependOnClassesThat(above)
          .allowEmptyShould(true)
          .check(CLASSES);
    }
  }

  @Test
  void everyInternalPackageHasItsPlace() {
    assertThat(
            CLASSES.that(resideInAPackage(ROOT + "..internal..")).stream()
                .map(JavaClass::getPackageName)
                .distinct())
        .contains(ROOT + ".internal.line", ROOT + ".testkit.internal")
        .isSubsetOf(TOP_DOWN);
  }

  @Test
  void protocolsLinesAndHistoriesKnowNothingOfPekko() {
    noClasses()
        .that()
        .resideInAnyPackage(
            ROOT + ".protocol",
            ROOT + ".internal.line",
            ROOT + ".testkit.history",
            ROOT + ".testkit.simulation",
            ROOT + ".testkit.internal",
            ROOT + ".testkit.internal.comparison",
            ROOT + ".testkit.diagram")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.pekko..", "scala..")
        .check(CLASSES);
  }

  @Test
  void theKeepersDecisionsKnowNoPekkoThreadOrClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            ROOT + ".internal.cluster.coordinator",
            ROOT + ".internal.cluster.node",
            ROOT + ".internal.cluster.wire",
            ROOT + ".internal.keeper",
            ROOT + ".internal.rollback",
            ROOT + ".internal.commit",
            ROOT + ".internal.roster")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("org.apache.pekko..", "scala..", "java.util.concurrent.locks")
                .or(belongToAnyOf(Thread.class, ExecutorService.class)))
        .orShould()
        .callMethod(Clock.class, "now")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CLASSES);
  }

  @Test
  void pekkosInternalsAreUsedOnlyWhereTestsPinThem() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".internal.pekko")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.apache.pekko..internal..")
                .or(resideInAPackage("org.apache.pekko.actor.dungeon.."))
                .or(
                    belongToAnyOf(
                        org.apache.pekko.actor.ActorCell.class,
                        org.apache.pekko.dispatch.Mailbox.class)))
        .check(CLASSES);
  }

  @Test
  void onlyTheStatusPageNeedsPekkoManagement() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".internal.status")
        .and()
        .doNotHaveSimpleName("CheckpointStatusPage")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.pekko.management..", "org.apache.pekko.http..")
        .check(CLASSES);
  }

  @Test
  void onlyTheClusterPackagesNeedPekkosCluster() {
    noClasses()
        .that()
        .resideOutsideOfPackages(ROOT + ".cluster..", ROOT + ".internal.cluster..")
        .and()
        .doNotHaveFullyQualifiedName(ROOT + ".internal.status.ClusterPeers")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.pekko.cluster..", "org.apache.pekko.remote..")
        .check(CLASSES);
  }
}
