package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** Turns a checkpoint's items back into pending things. */
final class PendingItems {
  private static final Map<String, BiFunction<SavedContext.Item, List<Object>, Pending>> LOADERS =
      Map.of(
          Timer.KIND, Timer::load,
          ReceiveTimeout.KIND, ReceiveTimeout::load,
          DelayedSend.KIND, DelayedSend::load,
          AwaitedResult.KIND, AwaitedResult::load,
          Watch.KIND, Watch::load,
          EntityWatch.KIND, EntityWatch::load,
          Watcher.KIND, (item, values) -> new Watcher((ActorRef<?>) values.get(0)),
          Registration.KIND, Registration::load,
          LateAdapter.KIND, LateAdapter::load);

  private PendingItems() {}

  /** Returns null for an item that is no pending thing. */
  static @Nullable Pending restore(SavedContext.Item item, Owner owner, Relinker relinker)
      throws NotStartedException {
    ValueConverter converter = owner.group().values();
    if (item.live() instanceof Pending live) {
      // These are found by their actor, so they need the reference that the state gets.
      if (live instanceof Watch watch) {
        watch.retarget(owner, (ActorRef<?>) converter.restore(item.values().get(0), relinker));
      } else if (live instanceof Registration registration) {
        registration.retarget((ActorRef<?>) converter.restore(item.values().get(0), relinker));
      }
      return live;
    }
    var loader = LOADERS.get(item.kind());
    if (loader == null) {
      return null;
    }
    List<Object> values = new ArrayList<>();
    for (SavedValue value : item.values()) {
      values.add(converter.restore(value, relinker));
    }
    Pending loaded = loader.apply(item, values).loadedFrom(item);
    if (loaded instanceof Watch watch) {
      watch.retarget(owner, (ActorRef<?>) values.get(0));
    }
    return loaded;
  }
}
