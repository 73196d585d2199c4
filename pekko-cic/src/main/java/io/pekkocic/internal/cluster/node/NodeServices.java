package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Network;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.store.MemberChange;
import io.pekkocic.internal.store.NodeStore;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a node's decisions need beside their group: Pekko's cluster, or a simulation's. */
public interface NodeServices extends Network {
  /** What a job does with the store. Loads must not keep the others waiting. */
  enum Job {
    LOAD,
    WRITE,
    UPKEEP
  }

  /** Returns a random id that is not {@link Layout#NOBODY}. */
  int newId();

  NodeStore openStore();

  /** Runs a call that blocks, and then one of the two callbacks as an event of the keeper's. */
  <T> void run(Job job, Callable<T> call, Consumer<T> done, Consumer<Exception> failed);

  /** Returns a draft's states and mail, each to be serialized when the store asks for it. */
  List<MemberChange> changesOf(Draft draft);

  /** Returns input from outside in its stored form, or null if it has none. */
  @Nullable StoredMessage storable(Letter input, MemberRecord receiver);

  /** Returns the member's shard, or null if this node has not started its entity type. */
  @Nullable String shardOf(String id);

  /** Asks sharding to start the member's entity, wherever it belongs. The request may be lost. */
  void knock(String id);

  /** Tells sharding that this actor has had mail, and so is not idle. */
  void inUse(String id, Endpoint actor);

  /** Notes the highest number that a member has in the protocol. */
  void noteProcess(int process);

  /** The node can do nothing more for the group, and need not. */
  void hasLeft();
}
