package io.pekkocic.tools.bank;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.protocol.Protocols;
import java.util.Map;

/** How to run a bank. The protocol and the workload may change between runs; the terms may not. */
public record BankSettings(Terms terms, String protocol, Workload workload) {

  /** Refuses an unknown protocol. */
  public BankSettings {
    protocol = Protocols.named(protocol).name();
  }

  Config config() {
    return ConfigFactory.parseMap(
        Map.of(
            "pekko.actor.typed.default-mailbox.mailbox-type",
            "io.pekkocic.StampingMailbox",
            "pekko.cic.protocol",
            protocol,
            // Failures are random here, so no transfer deserves to go to dead letters.
            "pekko.cic.recovery.max-attempts",
            1_000_000));
  }
}
