package io.pekkocic.tools.bank;

import java.nio.file.Path;
import java.util.function.Consumer;

/** The ways in which a bank can try to survive a crash. */
public enum Design {
  /** The accounts are members of a group, and resume from a line. */
  CHECKPOINTED,

  /** Each account saves a snapshot of itself now and then, and resumes from that. */
  SNAPSHOTS;

  /** Runs a bank to its end in this JVM, resuming from what {@code dir} holds. */
  public BankResult run(BankSettings settings, Path dir, Consumer<Progress> onProgress) {
    return switch (this) {
      case CHECKPOINTED -> Bank.run(settings, dir, onProgress);
      case SNAPSHOTS -> new SnapshotBank(settings, dir).run(onProgress);
    };
  }
}
