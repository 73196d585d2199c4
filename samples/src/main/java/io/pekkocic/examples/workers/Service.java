package io.pekkocic.examples.workers;

import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Routers;

/** Starts the workers, the router and the front end, to which it passes its messages. */
final class Service {
  private Service() {}

  static Behavior<FrontEnd.Command> create(int workers, int jobs) {
    return Behaviors.setup(
        context -> {
          for (int i = 0; i < workers; i++) {
            context.spawn(Worker.create(), "worker-" + i);
          }
          var router = context.spawn(Routers.group(Worker.KEY), "router");
          var frontEnd = context.spawn(FrontEnd.create(router, jobs), "front-end");
          return Behaviors.receiveMessage(
              message -> {
                frontEnd.tell(message);
                return Behaviors.same();
              });
        });
  }
}
