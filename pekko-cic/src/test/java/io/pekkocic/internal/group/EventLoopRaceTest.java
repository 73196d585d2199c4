package io.pekkocic.internal.group;

import static io.pekkocic.internal.line.Race.explore;

import io.pekkocic.internal.line.Race;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The keeper never sleeps on an event that should wake it. */
final class EventLoopRaceTest {

  /** The checker lets a real park return for no reason, which would hide a lost wake-up. */
  private static final class Strict extends EventLoop {
    private final AtomicBoolean permit = new AtomicBoolean();
    private volatile boolean allPosted;

    @Override
    void park(long nanos) {
      while (!allPosted && !permit.get()) {
        Thread.onSpinWait();
      }
      Race.check(permit.getAndSet(false), "the keeper is woken");
    }

    @Override
    void unpark() {
      permit.set(true);
    }
  }

  @Test
  void anyEventWakesAKeeperThatListens() {
    explore(() -> postAgainstRest(true));
  }

  @Test
  void anUrgentEventWakesAKeeperThatDoesNot() {
    explore(() -> postAgainstRest(false));
  }

  private static Race postAgainstRest(boolean listen) {
    return new Race() {
      final Strict loop = new Strict();
      final Consumer<Runnable> post = listen ? loop::post : loop::postUrgent;
      final AtomicBoolean lastRan = new AtomicBoolean();

      @Override
      protected void oneThread() {
        while (!lastRan.get()) {
          loop.await(Long.MAX_VALUE, listen);
          loop.runPending();
        }
      }

      @Override
      protected void otherThread() {
        post.accept(() -> {});
        post.accept(() -> lastRan.set(true));
        loop.allPosted = true;
      }
    };
  }
}
