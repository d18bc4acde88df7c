// Definitions of the classes in java-fixtures.
import { defineClass, defineEnum } from "../../src/index.js";

export const Role = defineEnum("com.acme.Role", ["ADMIN", "USER", "GUEST"]);

export const User = defineClass({
  name: "com.acme.User",
  serialVersionUID: 1n,
  fields: { id: "long", name: "java.lang.String", role: Role, tags: "java.util.List" },
});

export const ada = () => ({ id: 7n, name: "Ada", role: "ADMIN", tags: ["x"] });

export const Link = defineClass({
  name: "Shapes$Link",
  serialVersionUID: 3n,
  fields: { number: "int", next: "Shapes$Link", value: "java.lang.Object" },
});

export const Base = defineClass({
  name: "Shapes$Base",
  serialVersionUID: 4n,
  fields: { x: "int", inherited: "java.lang.String" },
});
export const Derived = defineClass({
  name: "Shapes$Derived",
  serialVersionUID: 5n,
  extends: Base,
  fields: { x: "int" },
});

export const Extra = defineClass({
  name: "Shapes$Extra",
  serialVersionUID: 8n,
  fields: { stamp: "long", name: "java.lang.String" },
  readObject(input, self) {
    input.defaultReadObject();
    self.seven = input.readInt();
    self.payload = input.readObject();
  },
  writeObject(output, self) {
    output.defaultWriteObject();
    output.writeInt(7);
    output.writeObject(self.payload);
    output.writeUTF("end");
  },
});

export const Leads = defineClass({
  name: "Shapes$Leads",
  serialVersionUID: 13n,
  fields: { number: "int", child: "java.lang.Object" },
  readObject(input) {
    this.version = input.readUTF();
    this.lead = input.readObject();
    input.defaultReadObject();
    this.tail = input.readByte();
  },
  writeObject(output) {
    output.writeUTF("v2");
    output.writeObject("lead");
    output.defaultWriteObject();
    output.writeByte(1);
  },
});

export const Reading = defineClass({
  name: "Shapes$Reading",
  serialVersionUID: 17n,
  readExternal(input, self) {
    Object.assign(self, { time: input.readLong(), value: input.readDouble(), valid: input.readBoolean() });
  },
  writeExternal(output, self) {
    output.writeLong(self.time);
    output.writeDouble(self.value);
    output.writeBoolean(self.valid);
  },
});

export const Parcel = defineClass({
  name: "Shapes$Parcel",
  serialVersionUID: 18n,
  extends: Base,
  readExternal(input, self) {
    input.readShort();
    self.content = input.readObject();
  },
  writeExternal(output, self) {
    output.writeShort(2);
    output.writeObject(self.content);
  },
});
