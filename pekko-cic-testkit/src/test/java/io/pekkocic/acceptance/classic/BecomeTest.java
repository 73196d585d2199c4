package io.pekkocic.acceptance.classic;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.pattern.Patterns;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class BecomeTest extends ClassicTest {
  /** Answers "where" with the receive that it is in. */
  private static final class Switching extends AbstractActor {
    final Receive inField = at("field");
    @Saved final List<String> shared = new ArrayList<>();
    @Saved String phase = "first";
    int entries;

    Receive at(String name) {
      return base().matchEquals("where", where -> getSender().tell(name, getSelf())).build();
    }

    Receive counting(int count, ActorRef owner) {
      entries++;
      return base()
          .matchEquals(
              "where", where -> getSender().tell(count + " " + owner.equals(getSelf()), getSelf()))
          .build();
    }

    Receive sharing(List<String> list) {
      return base()
          .matchEquals(
              "where", where -> getSender().tell(String.valueOf(list == shared), getSelf()))
          .build();
    }

    private org.apache.pekko.japi.pf.ReceiveBuilder base() {
      return receiveBuilder().match(Run.class, run -> run.script().accept(this));
    }

    @Override
    public Receive createReceive() {
      return at(phase);
    }
  }

  @BeforeEach
  void start() {
    spawn("a", Checkpointed.props(Props.create(Switching.class, Switching::new)));
  }

  private void become(Function<Switching, AbstractActor.Receive> next, boolean discardOld) {
    run(actor("a"), (Switching self) -> self.getContext().become(next.apply(self), discardOld));
  }

  private Object where() {
    return result(Patterns.ask(actor("a"), "where", PATIENCE));
  }

  @ParameterizedTest
  @EnumSource
  void theWholeStackComesBack(Mishap mishap) {
    become(self -> self.inField, false);
    become(self -> self.counting(7, self.getSelf()), false);
    become(self -> self.sharing(self.shared), false);
    become(self -> self.at("top").orElse(AbstractActor.emptyBehavior()), false);
    run(actor("a"), self -> self.getContext().unbecome());

    suffer(mishap, "a", (Switching self) -> self.getContext().become(self.at("undone")));

    List<Object> stack = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      stack.add(where());
      run(actor("a"), self -> self.getContext().unbecome());
    }
    assertThat(stack).containsExactly("true", "7 true", "field", "first");
  }

  @ParameterizedTest
  @EnumSource
  void createReceiveMayChooseBySavedFields(Mishap mishap) {
    become(
        self -> {
          self.phase = "second";
          return self.createReceive();
        },
        true);

    suffer(mishap, "a");

    assertThat(where()).isEqualTo("second");
  }

  @Test
  void findingTheMethodLeavesTheFieldsAlone() {
    become(self -> self.counting(1, self.getSelf()), true);
    commit();

    int entries = ask(actor("a"), (Switching self) -> self.entries);

    assertThat(entries).isEqualTo(1);
  }

  @Test
  void aReceiveThatNoMethodMakesIsRefusedAtOnce() {
    become(self -> self.receiveBuilder().matchAny(any -> {}).build(), true);

    assertRefused(actor("a"), "become a Receive", "from a method of", "Switching");
  }
}
