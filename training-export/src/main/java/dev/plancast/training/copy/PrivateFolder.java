package dev.plancast.training.copy;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.plancast.training.Resources;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A temporary folder that goes, with the server in it, however this JVM ends. A shell waits for the
 * end of a pipe from the JVM, which even {@code kill -9} closes. If that shell is killed too, the
 * next folder's maker clears up. Any thread may close it.
 */
final class PrivateFolder implements AutoCloseable {
  private static final String PREFIX = "plancast-copy-";
  private static final String OWN_PREFIX = PREFIX + ProcessHandle.current().pid() + "-";

  /** Locked for as long as the folder is in use. */
  private static final String LOCK = "in-use";

  private final Path path;
  private final Process remover;
  private final FileChannel lock;
  private final Thread atExit = new Thread(this::remove, "plancast-copy-exit");

  PrivateFolder(Consumer<String> notices) throws IOException {
    path = Files.createTempDirectory(OWN_PREFIX).toRealPath();
    remover = startRemover(path);
    Runtime.getRuntime().addShutdownHook(atExit);
    // The server may run as another user, who must reach its own subfolder.
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx--x--x"));
    Path draft = path.resolve(LOCK + ".new");
    lock = FileChannel.open(draft, CREATE_NEW, WRITE);
    lock.lock();
    Files.move(draft, path.resolve(LOCK));
    try {
      removeAbandoned();
    } catch (IOException e) {
      notices.accept("An earlier planning copy may be left in " + path.getParent() + ": " + e);
    }
  }

  Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    remove();
    lock.close();
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException exiting) {
      // The hook has nothing left to do.
    }
  }

  private void remove() {
    release(remover);
  }

  private void removeAbandoned() throws IOException {
    try (DirectoryStream<Path> others = Files.newDirectoryStream(path.getParent(), PREFIX + "*")) {
      for (Path other : others) {
        // To open one of our own locks again would release it.
        if (!other.getFileName().toString().startsWith(OWN_PREFIX) && isAbandoned(other)) {
          // Its process ID may be another program's by now. A server stops when this file goes.
          Files.deleteIfExists(other.resolve("server/data/postmaster.pid"));
          release(startRemover(other));
        }
      }
    }
  }

  private boolean isAbandoned(Path other) {
    try (FileChannel held = FileChannel.open(other.resolve(LOCK), WRITE)) {
      return Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(path))
          && held.tryLock() != null;
    } catch (IOException anotherUsersOrJustMade) {
      return false;
    }
  }

  private static Process startRemover(Path folder) throws IOException {
    List<String> command = new ArrayList<>();
    // In a session of its own, it outlives a kill of the whole process group.
    Commands.find("setsid").ifPresent(setsid -> command.add(setsid.toString()));
    command.addAll(
        List.of(
            "sh", "-c", Resources.text(PrivateFolder.class, "remove.sh"), "sh", folder.toString()));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  private static void release(Process remover) {
    try {
      remover.getOutputStream().close();
    } catch (IOException alreadyGone) {
      // There is nobody left to tell.
    }
    remover.onExit().join();
  }
}
