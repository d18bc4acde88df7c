import { defineClass, serialize, typed } from "../../src/index.js";

const Tick = defineClass({ name: "Tick", serialVersionUID: 1n, fields: { script: "java.lang.String" } });
const Widget = defineClass({
  name: "Widget",
  serialVersionUID: 1n,
  fields: { behaviors: "java.util.List", children: "java.util.List", id: "java.lang.String" },
});

/** A tree of widgets, each with a label and the next one as its children. The deepest has `ticks` behaviors. */
export function page(depth, ticks) {
  const widget = (id, behaviors, children) => typed(Widget, { id, behaviors, children });
  const behaviors = Array.from({ length: ticks }, (_, index) => typed(Tick, { script: `${index}`.padEnd(130, "x") }));
  let tree = widget("deepest", behaviors, null);
  for (let level = 0; level < depth; level++)
    tree = widget(`box ${level}`, [], [widget(`label ${level}`, [], null), tree]);
  return serialize(tree);
}
