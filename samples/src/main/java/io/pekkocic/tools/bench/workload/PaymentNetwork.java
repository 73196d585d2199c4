package io.pekkocic.tools.bench.workload;

/** Actors that pass money to each other, along given {@link Routes}. */
final class PaymentNetwork extends Network {
  private final Routes routes;
  private final int size;

  PaymentNetwork(Load load, boolean timesAll, Routes routes) {
    super(load, timesAll, 0);
    this.routes = routes;
    size = load.actors();
  }

  @Override
  void open() {
    routes.openings(size).forEach(this::send);
  }

  @Override
  public Step plan(Hop hop, Tally tally) {
    work();
    int copies = isFlowing() ? routes.sends(hop.to(), size, tally.handled) : 0;
    return Step.paying(hop, routes.onward(hop, size, sampledTime(hop.x())), copies);
  }

  @Override
  public void finish(Hop hop, Step step) {
    noteLatency(hop);
    for (int i = 0; i < step.copies(); i++) {
      send(i == 0 ? step.onward() : step.onward().sibling(i));
    }
  }
}
