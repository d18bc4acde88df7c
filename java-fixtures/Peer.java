import java.io.*;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;

/**
 * Serves one connection on the loopback address, and prints its port first. It answers each request before it reads the
 * next. With "data", a request is an int and a string. With "object", it is an object and an int.
 */
public final class Peer {
  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      server.setSoTimeout(60_000);
      System.out.println(server.getLocalPort());
      try (Socket socket = server.accept()) {
        if (args[0].equals("data")) data(new DataInputStream(socket.getInputStream()), new DataOutputStream(socket.getOutputStream()));
        else objects(new ObjectInputStream(socket.getInputStream()), new ObjectOutputStream(socket.getOutputStream()));
      } catch (EOFException closed) {
        // The other side has no more requests.
      }
    }
  }

  private static void data(DataInputStream in, DataOutputStream out) throws IOException {
    for (;;) {
      int number = in.readInt();
      String text = in.readUTF();
      out.writeLong(2L * number);
      out.writeUTF("Hello, " + text);
    }
  }

  private static void objects(ObjectInputStream in, ObjectOutputStream out) throws IOException, ClassNotFoundException {
    for (;;) {
      Object request = in.readObject();
      out.writeInt(in.readInt() + 1);
      out.writeObject(Samples.fill(new ArrayList<>(), request.toString(), request));
      out.flush();
    }
  }
}
