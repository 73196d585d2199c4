package io.pekkocic.acceptance.cluster;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.testkit.CheckpointTestKit;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The system here is no cluster node, so any step past the checks would fail in another way. */
final class ShardingArgumentsTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  private final Entity<String, ?> entity =
      Entity.of(EntityTypeKey.create(String.class, "any"), context -> Behaviors.empty());

  @Test
  void refusesAGroupNameThatNoMemberCouldGive() {
    for (String name : new String[] {"", "x".repeat(1001)}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> CheckpointedSharding.init(kit.actors().system(), name, entity))
          .withMessageContaining("A group's name must have 1 to 1000 characters");
    }
  }

  @Test
  void namesTheArgumentThatIsNull() {
    ActorSystem<Void> system = kit.actors().system();

    assertThatNullPointerException()
        .isThrownBy(() -> CheckpointedSharding.init(null, entity))
        .withMessage("system");
    assertThatNullPointerException()
        .isThrownBy(() -> CheckpointedSharding.init(system, null, entity))
        .withMessage("group");
    assertThatNullPointerException()
        .isThrownBy(() -> CheckpointedSharding.init(system, null))
        .withMessage("entity");
  }
}
