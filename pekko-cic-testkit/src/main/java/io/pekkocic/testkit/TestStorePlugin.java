package io.pekkocic.testkit;

import com.typesafe.config.Config;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.dispatch.Futures;
import org.apache.pekko.persistence.SelectedSnapshot;
import org.apache.pekko.persistence.SnapshotMetadata;
import org.apache.pekko.persistence.SnapshotSelectionCriteria;
import org.apache.pekko.persistence.snapshot.japi.SnapshotStore;
import scala.concurrent.Future;
import scala.concurrent.Promise;

/** Connects one actor system to a {@link TestStore}. Like many plugins, it ignores lower bounds. */
final class TestStorePlugin extends SnapshotStore {
  private final FaultyMemory memory;

  TestStorePlugin(Config config) {
    memory = TestStore.memoryOf(config.getString("id"));
  }

  @Override
  public Future<Optional<SelectedSnapshot>> doLoadAsync(
      String stream, SnapshotSelectionCriteria criteria) {
    return future(
        memory
            .load(system(), stream, criteria.maxSequenceNr())
            .thenApply(found -> found.map(f -> selected(stream, f.getKey(), f.getValue()))));
  }

  @Override
  public Future<Void> doSaveAsync(SnapshotMetadata at, Object bytes) {
    return done(memory.save(system(), at.persistenceId(), at.sequenceNr(), (byte[]) bytes));
  }

  @Override
  public Future<Void> doDeleteAsync(SnapshotMetadata at) {
    return done(memory.delete(system(), at.persistenceId(), at.sequenceNr(), at.sequenceNr()));
  }

  @Override
  public Future<Void> doDeleteAsync(String stream, SnapshotSelectionCriteria criteria) {
    return done(memory.delete(system(), stream, Long.MIN_VALUE, criteria.maxSequenceNr()));
  }

  private ActorSystem system() {
    return context().system();
  }

  private static SelectedSnapshot selected(String stream, long key, byte[] bytes) {
    return SelectedSnapshot.create(new SnapshotMetadata(stream, key, 0L), bytes);
  }

  private static Future<Void> done(CompletionStage<?> stage) {
    return future(stage.thenRun(() -> {}));
  }

  private static <T> Future<T> future(CompletionStage<T> stage) {
    Promise<T> promise = Futures.promise();
    stage.whenComplete(
        (value, failure) -> {
          if (failure == null) {
            promise.success(value);
          } else {
            promise.failure(failure instanceof CompletionException ? failure.getCause() : failure);
          }
        });
    return promise.future();
  }
}
