package io.pekkocic.samples.bank;

import io.pekkocic.protocol.Protocols;

/** How to run a bank. The protocol and the workload may change between runs; the terms may not. */
public record BankSettings(Terms terms, String protocol, Workload workload) {

  /** Refuses an unknown protocol. */
  public BankSettings {
    protocol = Protocols.named(protocol).name();
  }
}
