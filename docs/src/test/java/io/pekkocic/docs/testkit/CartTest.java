package io.pekkocic.docs.testkit;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;

import io.pekkocic.docs.testkit.Cart.Add;
import io.pekkocic.docs.testkit.Cart.Command;
import io.pekkocic.docs.testkit.Cart.Items;
import io.pekkocic.docs.testkit.Cart.Show;
import io.pekkocic.testkit.CheckpointTestKit;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.BehaviorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestInbox;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class CartTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  @Test
  void aPlainTestPassesAsItIs() {
    BehaviorTestKit<Command> cart = BehaviorTestKit.create(Cart.create());
    TestInbox<Items> client = TestInbox.create();
    cart.run(new Add("tea"));
    cart.run(new Show(client.getRef()));
    client.expectMessage(new Items(List.of("tea")));
  }

  @Test
  void noCrashChangesTheAnswer() {
    kit.assertSurvivesCrashes(
        run -> {
          ActorRef<Command> cart = run.spawn(Cart.create(), "cart");
          cart.tell(new Add("tea"));
          cart.tell(new Add("milk"));
          cart.tell(new Show(run.probe("client")));
        });
  }

  @Test
  void aCommittedItemSurvives() {
    kit.spawn(Cart.create(), "cart").tell(new Add("tea"));
    kit.commit();

    ActorRef<Command> cart = kit.crashAndRecover(actors -> actors.spawn(Cart.create(), "cart"));

    TestProbe<Items> client = kit.probe(Items.class);
    cart.tell(new Show(client.ref()));
    client.expectMessage(new Items(List.of("tea")));
    kit.assertNoOutsideInput(Add.class, Show.class);
    assertThat(kit.history()).hasNoUselessCheckpoints();
  }

  @Test
  void anItemThatTheStoreNeverGotIsLost() {
    ActorRef<Command> cart = kit.spawn(Cart.create(), "cart");
    cart.tell(new Add("tea"));
    kit.commit();

    kit.store().stallWrites();
    cart.tell(new Add("milk"));
    kit.crash();
    kit.store().heal();

    TestProbe<Items> client = kit.probe(Items.class);
    kit.spawn(Cart.create(), "cart").tell(new Show(client.ref()));
    client.expectMessage(new Items(List.of("tea")));
  }
}
