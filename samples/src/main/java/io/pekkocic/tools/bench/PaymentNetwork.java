package io.pekkocic.tools.bench;

/** Actors that pass money to each other, along given {@link Routes}. */
final class PaymentNetwork extends Network {
  private final Routes routes;
  private final int size;

  PaymentNetwork(Load load, Variant variant, Routes routes) {
    super(load, variant, 0);
    this.routes = routes;
    size = load.actors();
  }

  @Override
  void open() {
    routes.openings(size).forEach(this::send);
  }

  @Override
  Step plan(Hop hop, Tally tally) {
    work();
    int copies = isFlowing() ? routes.sends(hop.to(), size, tally.handled) : 0;
    return Step.paying(hop, routes.onward(hop, size, sampledTime(hop.x())), copies);
  }

  @Override
  void finish(Hop hop, Step step) {
    noteLatency(hop);
    for (int i = 0; i < step.copies(); i++) {
      send(i == 0 ? step.onward() : step.onward().sibling(i));
    }
  }
}
