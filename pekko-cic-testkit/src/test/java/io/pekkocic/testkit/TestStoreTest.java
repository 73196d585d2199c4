package io.pekkocic.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.LineChanges;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.StoreSettings;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.testkit.TestStore.Damage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TestStoreTest {
  private static final Duration PATIENT = Duration.ofSeconds(20);

  private final TestStore store = new TestStore();
  private final List<ActorTestKit> systems = new ArrayList<>();

  @AfterEach
  void stop() {
    systems.forEach(ActorTestKit::shutdownTestKit);
    store.close();
  }

  @Test
  void aCrashCutsOffOldSystemsEvenIfTheyHaveNotUsedTheStore() throws IOException {
    LineStore old = loaded();
    LineStore unused = open(PATIENT);
    old.commit(adding("before"));

    store.crash();

    long operations = store.operations();
    assertThatIOException().isThrownBy(() -> old.commit(adding("after")));
    assertThatIOException().isThrownBy(unused::load);
    assertThat(store.operations()).isEqualTo(operations).isPositive();
    assertThat(recovered()).containsExactly("before");
  }

  @Test
  void theCrashingOperationTakesEffectButSeemsToFail() throws IOException {
    LineStore lines = loaded();
    CompletionStage<Void> crash = store.crashAtOperation(1);

    assertThatIOException().isThrownBy(() -> lines.commit(adding("unacknowledged")));

    assertThat(crash).succeedsWithin(PATIENT);
    assertThat(recovered()).containsExactly("unacknowledged");
  }

  @Test
  void failsUntilHealed() throws IOException {
    LineStore lines = open(PATIENT);
    store.failReads();
    assertThatIOException().isThrownBy(lines::load);
    store.heal();
    lines.load();

    store.failWrites();
    for (int i = 0; i < 20; i++) {
      assertThatIOException().isThrownBy(() -> lines.commit(adding("failed")));
    }
    store.heal();
    lines.commit(adding("stored"));

    assertThat(recovered()).containsExactly("stored");
  }

  @Test
  void aStalledWriteArrivesWhenHealedUnlessItsSystemCrashed() throws IOException {
    loaded(); // Loads the classes, so that the short timeout below is ample.
    LineStore lines = open(Duration.ofSeconds(2));
    lines.load();

    store.stallWrites();
    assertThatIOException().isThrownBy(() -> lines.commit(adding("late")));
    store.heal();
    store.stallWrites();
    assertThatIOException().isThrownBy(() -> lines.commit(adding("lost")));
    store.crash();
    store.heal();

    assertThat(recovered()).containsExactly("late");
  }

  @ParameterizedTest
  @EnumSource
  void damageMakesRecoveryFallBack(Damage damage) throws IOException {
    try (LineStore lines = loaded()) {
      lines.commit(adding("whole"));
      lines.commit(adding("damaged later"));
    }
    store.damageNewestLine(damage);
    try (LineStore lines = loaded()) {
      store.damageWrites(damage);
      lines.commit(adding("damaged at once"));
    }
    store.heal();

    assertThat(recovered()).containsExactly("whole");
  }

  @Test
  void closingFreesTheBytesAndRefusesFurtherUse() throws IOException {
    loaded().commit(adding("member"));
    assertThat(store.bytes()).isPositive();

    store.close();

    assertThat(store.bytes()).isZero();
    assertThatThrownBy(this::loaded)
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("closed");
  }

  private static LineChanges adding(String id) {
    var member = new StoredMember(id, null, false, null, List.of(), Map.of());
    return new LineChanges(List.of(member), Map.of(), Set.of());
  }

  private Set<String> recovered() throws IOException {
    return open(PATIENT).load().map(StoredLine::members).orElseThrow().keySet();
  }

  private LineStore loaded() throws IOException {
    LineStore lines = open(PATIENT);
    lines.load();
    return lines;
  }

  private LineStore open(Duration timeout) {
    ActorTestKit kit = ActorTestKit.create(store.config());
    systems.add(kit);
    String plugin = store.config().getString("pekko.cic.store.plugin");
    return LineStores.open(
        kit.system(), "group", new StoreSettings(plugin, 2, timeout, OptionalLong.empty(), false));
  }
}
