package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.StoreSettings;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;

/** A second process opens the group while this one runs, as in a rolling deploy. */
final class TakeoverTest extends LiveTest {
  @Test
  void theFirstProcessAcknowledgesNothingMoreAndStopsItsMembers() throws IOException {
    ActorRef<Command> busy = spawn("busy");
    ActorRef<Command> idle = spawn("idle");
    note(busy, "kept");
    notes(idle);
    kit.commit();
    openAsAnotherProcess();

    AtomicBoolean acknowledged = new AtomicBoolean();
    tell(
        busy,
        self -> {
          self.note("lost");
          self.member().afterCommit(() -> acknowledged.set(true));
        });

    awaitStop(busy);
    awaitStop(idle);
    awaitStop(spawn("late"));
    assertThat(acknowledged).isFalse();
    assertThatThrownBy(kit::commit).hasMessageContaining("Another process has opened");
    assertThat(status().isHealthy()).isFalse();
    logs.await("its members are stopped", "Another process has opened");
  }

  @Test
  void aProcessWithNothingToCommitStopsToo() throws IOException {
    ActorRef<Command> idle = spawn("idle");
    notes(idle);
    kit.commit();
    openAsAnotherProcess();

    awaitStop(idle);
    assertThat(status().lastFailure()).get().asString().contains("Another process has opened");
  }

  private void openAsAnotherProcess() throws IOException {
    String plugin = kit.store().config().getString("pekko.cic.store.plugin");
    var settings = new StoreSettings(plugin, 2, PATIENCE, OptionalLong.empty(), false);
    try (LineStore second = LineStores.open(kit.actors().system(), "default", settings)) {
      assertThat(second.load()).isPresent();
    }
  }
}
