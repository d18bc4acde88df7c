import { NULL_NODE, ObjectNode } from "../protocol/graph/graph.js";
import { GraphNode } from "../protocol/graph/node.js";
import type { Item } from "../values/content.js";
import type { Definition } from "../values/definitions/definition-types.js";
import { JavaClass } from "../values/definitions/java-class.js";
import { valuesAre } from "./forms/checks.js";
import { keysOf, zip } from "./forms/collection.js";
import { type Form, type Forms, library } from "./forms/library.js";
import type { NodeInstance } from "./forms/node-instance.js";
import { wrapper } from "./forms/wrapper.js";

/** These languages have their own rules for the letter I. */
const OWN_LOWER_CASE = /^(tr|az|lt)(?![a-z])/;

function lowerCaseKeys(instance: NodeInstance, keys: readonly unknown[]): string[] {
  const language = OWN_LOWER_CASE.exec(String(instance.scalarOf(instance.field("locale"))))?.[0];
  const lowerCase = keys.map((key) => {
    const text = instance.scalarOf(key);
    if (typeof text !== "string" || instance.partOf(key)) throw instance.refusal("its keys must be strings");
    return language ? text.toLocaleLowerCase(language) : text.toLowerCase();
  });
  if (new Set(lowerCase).size === keys.length) return lowerCase;
  throw instance.refusal("two of its keys would differ only in case", "Spell the key as the map has it.");
}

/** Beside the map is an index from each key in lower case to the key. */
const caseInsensitiveMap = (): Form =>
  wrapper((instance) => instance.inheritedOf(instance.field("targetMap")), {
    fields: "targetMap caseInsensitiveKeys locale",
    changed(instance, items) {
      const keys = keysOf(items);
      const lowerCase = lowerCaseKeys(instance, keys).map((text) => instance.stringItem(text));
      instance.containerOf(instance.field("caseInsensitiveKeys")).store(zip(lowerCase, keys) as Item[]);
    },
  });

const OF_LISTS = { checks: [/* @__PURE__ */ valuesAre("list")] };

const forms = (): Forms => ({
  "util.LinkedMultiValueMap util.MultiValueMapAdapter": wrapper("targetMap", OF_LISTS),
  "util.CollectionUtils$MultiValueMapAdapter": wrapper("map", OF_LISTS),
  "util.UnmodifiableMultiValueMap": wrapper("delegate"),
  "util.LinkedCaseInsensitiveMap": caseInsensitiveMap(),
  "messaging.MessageHeaders": wrapper("headers"),
  "http.HttpHeaders": wrapper("headers", OF_LISTS),
  "http.ReadOnlyHttpHeaders": wrapper("headers", {
    ...OF_LISTS,
    fields: "headers cachedContentType cachedAccept",
    refresh: (instance) => instance.set({ cachedContentType: NULL_NODE, cachedAccept: NULL_NODE }),
  }),
});

const SECURITY = "org.springframework.security.";

/** The field that `getAuthority` returns, by class. A subclass of someone else's may override that method. */
const AUTHORITY_FIELDS = new Map([
  ["core.authority.SimpleGrantedAuthority", "role"],
  ["core.authority.FactorGrantedAuthority", "authority"],
  ["authentication.jaas.JaasGrantedAuthority", "role"],
  ["ldap.userdetails.LdapAuthority", "role"],
  ["oauth2.core.user.OAuth2UserAuthority", "authority"],
  ["oauth2.core.oidc.user.OidcUserAuthority", "authority"],
  ["web.authentication.switchuser.SwitchUserGrantedAuthority", "role"],
]);

function authorityOf(key: GraphNode): GraphNode | undefined {
  if (!(key instanceof ObjectNode) || !key.className.startsWith(SECURITY)) return undefined;
  const field = AUTHORITY_FIELDS.get(key.className.slice(SECURITY.length));
  const authority = key.slots[field === undefined ? -1 : key.descriptor.fieldKeys.indexOf(field)];
  return authority instanceof GraphNode ? authority : undefined;
}

/** A `User` keeps its authorities in a `TreeSet`, in the order of their text. All of these read as ordinary objects. */
const security = /* @__PURE__ */ new JavaClass({
  name: `${SECURITY}*`,
  serialVersionUID: 0n,
  sortKeyFor: (comparator) =>
    comparator === `${SECURITY}core.userdetails.User$AuthorityComparator` ? authorityOf : undefined,
});

/** Spring's `MultiValueMap`s, `LinkedCaseInsensitiveMap`, `HttpHeaders` and `MessageHeaders`, and the order of a user's roles. */
export const spring: readonly Definition[] = /* @__PURE__ */ Object.freeze([
  /* @__PURE__ */ library("org.springframework.", forms),
  security,
]);
