package dev.plancast.training.cli;

import picocli.CommandLine.IVersionProvider;

/** The release, which only a jar's manifest knows. */
final class Version implements IVersionProvider {

  @Override
  public String[] getVersion() {
    String version = Version.class.getPackage().getImplementationVersion();
    return new String[] {"plancast " + (version == null ? "(built from source)" : version)};
  }
}
