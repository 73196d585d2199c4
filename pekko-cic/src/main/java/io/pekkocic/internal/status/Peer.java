package io.pekkocic.internal.status;

import java.util.List;
import org.apache.pekko.actor.Address;

/** A node to ask, which may be this one. */
record Peer(Address address, boolean self, String status, List<String> roles, boolean reachable) {

  Report.Node report(Report.Answer answer, List<GroupReport> groups) {
    return new Report.Node(address.toString(), self, status, roles, answer, groups);
  }
}
