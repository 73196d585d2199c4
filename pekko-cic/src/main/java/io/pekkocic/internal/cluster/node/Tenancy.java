package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.store.NodeStore;

/** The parts that a node's protocols share, for as long as it has one id in the group. */
record Tenancy(
    GroupServices group,
    NodeServices services,
    CommitParts parts,
    LocalMembers members,
    NodeStore store,
    Jobs jobs,
    Links links,
    ProcessNumbers numbers,
    Loader loader,
    Residents residents,
    Outbox outbox) {

  static Tenancy begin(
      GroupServices group, NodeServices services, CommitParts parts, LocalMembers members) {
    NodeStore store = services.openStore();
    Jobs jobs = new Jobs(services);
    Links links = new Links(services.newId(), services);
    ProcessNumbers numbers = new ProcessNumbers(links, group.settings().protocol());
    Loader loader = new Loader(group, store, jobs, numbers);
    Residents residents = new Residents(group, services, links, members, loader);
    Outbox outbox = new Outbox(group, services, links, residents);
    return new Tenancy(
        group, services, parts, members, store, jobs, links, numbers, loader, residents, outbox);
  }
}
