package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.group.LocalMembers;
import io.pekkocic.internal.settings.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Decides, for one node and one epoch, when to ask for a member and when to give it back. */
final class OwnershipRequests {
  private enum Tenure {
    KEPT,
    /** Another node has an actor for it, so it goes as soon as none runs here. */
    WANTED_ELSEWHERE,
    /** The coordinator has been told that it can move, and no actor may start on it here. */
    VACATED
  }

  private final LocalMembers residents;
  private final Alarms alarms;
  private final Consumer<Frame> coordinator;
  private final Map<String, Tenure> held = new HashMap<>();
  private final Backoff backoff = new Backoff();
  private boolean leaving;

  OwnershipRequests(LocalMembers residents, Alarms alarms, Consumer<Frame> coordinator) {
    this.residents = residents;
    this.alarms = alarms;
    this.coordinator = coordinator;
  }

  void arrived(String id) {
    if (leaving) {
      return;
    }
    Tenure tenure = held.get(id);
    if (tenure == null || tenure == Tenure.VACATED) {
      coordinator.accept(new Frame.Acquire(id));
    } else {
      residents.connect(id);
      alarms.cancel(id);
    }
  }

  void granted(Frame.Grant grant) {
    String id = grant.entry().id();
    residents.install(grant.entry(), grant.process());
    held.put(id, Tenure.KEPT);
    coordinator.accept(new Frame.Installed(id));
    residents.connect(id);
    review(id);
  }

  void wantedElsewhere(String id) {
    held.replace(id, Tenure.KEPT, Tenure.WANTED_ELSEWHERE);
    review(id);
  }

  void stuck(String id) {
    backoff.failed(id, Clock.now());
  }

  /** Gives the member back, unless an actor runs it or should. */
  void review(String id) {
    Tenure tenure = held.get(id);
    if (tenure == null || tenure == Tenure.VACATED || (!leaving && residents.isRunning(id))) {
      return;
    }
    if (!leaving && tenure == Tenure.KEPT && residents.hasMail(id)) {
      // It stays, so that the failures of a message that stops the entity go on being counted.
      // An entity that fails whenever it starts must not keep the whole group rolling back.
      alarms.setFrom(id, backoff.nextStart(id, Clock.now()));
    } else {
      alarms.cancel(id);
      held.put(id, Tenure.VACATED);
      coordinator.accept(new Frame.Vacated(id));
    }
  }

  void release(List<String> moves) {
    List<String> own = moves.stream().filter(held::containsKey).toList();
    own.forEach(held::remove);
    own.forEach(backoff::forget);
    residents.release(own);
  }

  /** Gives back every member, now and whenever one is granted. Members must be paused for good. */
  void leave() {
    leaving = true;
    List.copyOf(held.keySet()).forEach(this::review);
  }

  boolean isEmpty() {
    return held.isEmpty();
  }

  void proceed(long now) {
    alarms.ring(now);
  }
}
