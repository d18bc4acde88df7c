// Sends a message that Java reads with a DataInputStream. Pipe it into the Java program, or use a socket as the target.
import { DataOutputStream, StreamSink } from "javaser";

const sink = new StreamSink(process.stdout);
const out = new DataOutputStream(sink);
out.writeInt(42);
out.writeUTF("hello");
out.writeLong(2n ** 62n);
out.flush();
await sink.drain();
