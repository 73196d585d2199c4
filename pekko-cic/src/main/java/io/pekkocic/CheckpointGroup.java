package io.pekkocic;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.settings.Names;
import io.pekkocic.internal.store.records.LineChoice;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;

/** The members that recover together. Safe to use from any thread. */
public final class CheckpointGroup {
  private final Group group;

  private CheckpointGroup(Group group) {
    this.group = group;
  }

  /**
   * Returns the default group, and starts loading its line if no member has yet. In a cluster, call
   * {@code CheckpointedSharding.init} first, or the group lives in this JVM alone.
   *
   * @throws CheckpointException if the configuration under {@code pekko.cic} is wrong
   */
  public static CheckpointGroup get(ActorSystem<?> system) {
    return get(system, Names.DEFAULT_GROUP);
  }

  /** As {@link #get(ActorSystem)}, for the named group. */
  public static CheckpointGroup get(ActorSystem<?> system, String name) {
    return new CheckpointGroup(Groups.of(system).named(Names.checkGroup(name)));
  }

  /**
   * Stores all work so far, the handling of what outsiders have already told members included.
   * Messages that members have sent each other are stored whether or not they have been handled.
   *
   * <p>While the store is down, the stage waits. It fails with a {@link CheckpointException} if the
   * work cannot be stored, or the system stops first.
   *
   * <p>In a cluster, it covers the work that members on all nodes have handled, and not what
   * outsiders have told them since. It also waits while a node is unreachable, and fails if the
   * loss of a node undoes the work.
   */
  public CompletionStage<Done> commit() {
    return group.commit().thenApply(stored -> Done.getInstance());
  }

  /**
   * Stores all work so far, as {@link #commit} does, and keeps a line that holds it until {@link
   * CheckpointStore#deleteSavepoint} is called. The group runs on meanwhile. To go back to the
   * line, set {@code pekko.cic.recovery.line} to the name.
   *
   * <p>The stage completes with the line's number, once all of the line has been read back. It also
   * fails if the name is taken, or the group has never stored any work.
   *
   * @param name 1 to 100 printable characters, and neither a number nor {@code newest}
   * @throws IllegalArgumentException if the name is impossible
   */
  public CompletionStage<Long> savepoint(String name) {
    LineChoice.checkName(name);
    CheckpointStore store = CheckpointStore.get(group.system(), group.settings().name());
    return commit().thenCompose(done -> store.saveNewest(name, status().storedLine().orElse(0)));
  }

  /** Returns how the group is doing. */
  public GroupStatus status() {
    return group.status();
  }

  /**
   * Returns, sorted, the ids whose state is kept though no actor has them, unless they stopped. In
   * a cluster, the list is empty.
   */
  public CompletionStage<List<String>> unclaimed() {
    return group.unclaimed();
  }

  /**
   * Drops a member's state, its children's, and the messages in transit to them, which go to dead
   * letters. The stage completes when that is stored, and fails if the member is running or
   * unknown.
   *
   * <p>In a cluster it always fails. There, an entity drops its state with {@link Member#finished}.
   */
  public CompletionStage<Done> forget(String id) {
    return group.forget(Objects.requireNonNull(id, "id")).thenApply(stored -> Done.getInstance());
  }

  /**
   * Returns, oldest first, the messages that are kept back because they kept failing, or could not
   * be stored or read. They stay, across restarts, until they are retried or dropped, or their
   * receiver's state is. In a cluster, each node lists those for the entities that it runs.
   */
  public CompletionStage<List<SetAsideMessage>> setAside() {
    return group.setAside();
  }

  /**
   * Puts a message that is set aside at the end of its receiver's queue, with its attempts counted
   * from zero. The stage completes when that is stored. It fails if the id is unknown, or if the
   * message could not be serialized and the process has since ended.
   *
   * @param id as from {@link SetAsideMessage#id}
   */
  public CompletionStage<Done> retrySetAside(String id) {
    return group
        .retrySetAside(Objects.requireNonNull(id, "id"))
        .thenApply(stored -> Done.getInstance());
  }

  /**
   * Discards a message that is set aside. The stage completes when that is stored, and fails if the
   * id is unknown.
   *
   * @param id as from {@link SetAsideMessage#id}
   */
  public CompletionStage<Done> dropSetAside(String id) {
    return group
        .dropSetAside(Objects.requireNonNull(id, "id"))
        .thenApply(stored -> Done.getInstance());
  }
}
