package io.pekkocic.testkit;

import io.pekkocic.testkit.internal.sweep.Script;
import java.time.Duration;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;

/**
 * Where a scenario for {@link CheckpointTestKit#assertSurvivesCrashes} spawns its actors. What the
 * scenario tells them is kept back, and delivered in order once it has returned, each message when
 * the members have nothing left to do. So it cannot wait for an answer.
 */
public final class CrashScenario {
  private final Script script;

  CrashScenario(Script script) {
    this.script = script;
  }

  /** Spawns an actor with a made-up name, which is the same in each run. */
  public <T> ActorRef<T> spawn(Behavior<T> behavior) {
    return spawn(behavior, script.nextName("actor"));
  }

  /** Spawns an actor with this name. */
  public <T> ActorRef<T> spawn(Behavior<T> behavior, String name) {
    return script.spawn(behavior, name);
  }

  /** Creates a classic actor, at the path {@code /user/<name>/classic}. */
  public org.apache.pekko.actor.ActorRef actorOf(Props props, String name) {
    return script.actorOf(props, name);
  }

  /** Returns an outsider that must get the same messages with a crash as without. */
  public <M> ActorRef<M> probe() {
    return probe(script.nextName("probe"));
  }

  /** As {@link #probe()}, with the actor name by which a failure calls it. */
  public <M> ActorRef<M> probe(String name) {
    return script.probe(name);
  }

  /**
   * Fires the members' timers that fall due in this time, with no real wait. Time passes in no
   * other way, but each timer that is left at the scenario's end fires once.
   */
  public void timePasses(Duration time) {
    script.timePasses(time);
  }

  /** Returns the actor system of this run. */
  public ActorSystem<Void> system() {
    return script.system();
  }
}
