package dev.plancast;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import javax.net.SocketFactory;

/** Counts what pgjdbc sends on the connections whose URL has {@link #OPTION}. */
public final class Wiretap extends SocketFactory {
  static final String OPTION = "socketFactory=" + Wiretap.class.getName();

  private static final StringBuffer SENT = new StringBuffer();

  /** Returns what has been sent since the last call. */
  static String take() {
    synchronized (SENT) {
      String sent = SENT.toString();
      SENT.setLength(0);
      return sent;
    }
  }

  /** Returns how many EXPLAINs have been sent since the last call of this or {@link #take}. */
  static int explains() {
    return take().split("EXPLAIN \\(", -1).length - 1;
  }

  @Override
  public Socket createSocket() {
    return new Socket() {
      @Override
      public OutputStream getOutputStream() throws IOException {
        return new FilterOutputStream(super.getOutputStream()) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            SENT.append(new String(bytes, offset, length, StandardCharsets.ISO_8859_1));
            out.write(bytes, offset, length);
          }
        };
      }
    };
  }

  @Override
  public Socket createSocket(String host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
    throw new UnsupportedOperationException();
  }
}
