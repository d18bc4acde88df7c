// Writes an instance of a Java class. First run: javaser classes --ts customer.ser > classes.ts
import { serialize, typed } from "javaser";
import { ShopCustomer } from "./classes.js";

process.stdout.write(serialize(typed(ShopCustomer, { id: 8n, name: "Grace", tier: "GOLD", interests: ["compilers"] })));
