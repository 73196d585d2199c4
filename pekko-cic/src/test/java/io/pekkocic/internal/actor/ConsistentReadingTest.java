package io.pekkocic.internal.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.pekko.VirtualRef;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

final class ConsistentReadingTest {
  private final ExtendedActorSystem system = (ExtendedActorSystem) ActorSystem.create("test");
  private final ActorRef<?> oldA = actor("a", 1);
  private final ActorRef<?> newA = actor("a", 2);
  private final ActorRef<?> oldB = actor("b", 1);
  private final ActorRef<?> newB = actor("b", 2);

  @AfterEach
  void stop() {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }

  private ActorRef<?> actor(String name, int incarnation) {
    return Adapter.toTyped(
        VirtualRef.of(system, system.child(name).withUid(incarnation), (message, sender) -> {}));
  }

  /** Each pass finds the next of these lists. One pass too many fails. */
  private static List<ActorRef<?>> read(List<List<ActorRef<?>>> passes) throws NotStartedException {
    Iterator<List<ActorRef<?>>> found = passes.iterator();
    List<ActorRef<?>> read = new ArrayList<>();
    ConsistentReading.read(
        Relinker.NONE,
        relinker -> {
          read.clear();
          for (ActorRef<?> ref : found.next()) {
            read.add(relinker.relink(ref));
          }
        });
    return read;
  }

  @Test
  void referencesThatAgreeAreReadOnce() throws NotStartedException {
    assertThat(read(List.of(List.of(oldA, newB, oldA)))).containsExactly(oldA, newB, oldA);
  }

  @Test
  void eachChildThatComesBackMeanwhileCausesAnotherPass() throws NotStartedException {
    assertThat(
            read(
                List.of(
                    List.of(oldA, newA, oldB, oldB),
                    List.of(newA, newA, oldB, newB),
                    List.of(newA, newA, newB, newB))))
        .containsExactly(newA, newA, newB, newB);
  }

  @Test
  void twoActorsThatHadOnePathStayApart() throws NotStartedException {
    assertThat(read(List.of(List.of(oldA, newA), List.of(oldA, newA)))).containsExactly(oldA, newA);
  }
}
