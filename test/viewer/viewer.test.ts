import { describe, expect, test } from "vitest";
import { serialize } from "../../src/index.js";
import { chromiumPath } from "../support/browser.js";
import { javaser } from "../support/command.js";
import { fixture } from "../support/fixtures.js";
import { chain, descriptor, stream, string } from "../support/grammar.js";
import { useViewer } from "./page.js";

describe.skipIf(!chromiumPath)("the viewer in Chromium", () => {
  const view = useViewer();
  const picture = (page) => page.locator("#icicle").evaluate((canvas) => canvas.toDataURL());

  test("makes no request but for itself, and has no errors", async () => {
    const { page, requests, errors } = await view(fixture("bit-set"));
    expect(await page.textContent("#headline")).toBe("81 bytes: 8 payload, 73 overhead");
    expect(await page.locator(".bytes .descriptors").count()).toBe(62);
    expect([requests.length, errors]).toEqual([1, []]);
  });

  test("selecting in one pane shows in the others, with the wire tree", async () => {
    const { page, selectedRow, selectedHex } = await view(fixture("user"));
    await page.click("#show-wire");
    const before = await picture(page);
    await page.locator(".row", { hasText: '"Ada"' }).click();
    expect([await selectedHex(), await page.textContent("#status b"), (await picture(page)) === before]).toEqual([
      "740003416461",
      "name",
      false,
    ]);

    await page.locator(".bytes .payload").first().click();
    expect([await selectedRow(), await selectedHex()]).toEqual(["idlong7", "0000000000000007"]);

    const { width } = await page.locator("#icicle").boundingBox();
    await page.locator("#icicle").click({ position: { x: width - 30, y: 57 } });
    expect(await selectedRow()).toContain("tagsjava.util.ArrayList");
  });

  test("works by keyboard on the wire: search, follow a reference, close and open, and move in each pane", async () => {
    const { page, press, selectedRow } = await view(fixture("session"));
    await press("w", "/");
    await page.keyboard.type("CUSTOMER");
    await page.getByText("1 of 2").waitFor();
    await press("Enter");
    expect([await page.textContent("#found"), await page.textContent("#status b")]).toEqual([
      "2 of 2",
      "orders[1].customer",
    ]);
    await press("Escape", "Enter");
    expect(await selectedRow()).toBe('"user"com.acme.User');
    await press("ArrowLeft", "ArrowDown");
    expect(await selectedRow()).toBe('key"visits"');
    await press("ArrowUp", "ArrowRight", "ArrowRight", "ArrowDown");
    expect(await selectedRow()).toBe("idlong7");
    await press("Tab", "ArrowRight");
    expect(await selectedRow()).toBe('name"Ada Lovelace"');
    await press("Tab", "ArrowUp");
    expect(await selectedRow()).toBe('"user"com.acme.User');
  });

  test("opens on the lines of show, which are linked to the bytes both ways and keep their place on the wire", async () => {
    const { page, press, selectedRow, selectedHex } = await view(fixture("user"));
    const shown = javaser(["show"], fixture("user"))
      .out.trim()
      .replace(/^[├└│─ ]+/gm, "");
    expect(await page.locator("#tree .caption").allTextContents()).toEqual(shown.split("\n"));
    await page.locator(".row", { hasText: '"Ada"' }).click();
    expect([await selectedHex(), await page.textContent("#status b")]).toEqual(["740003416461", "name"]);
    await page.locator(".bytes .payload").first().click();
    expect([await selectedRow(), await selectedHex()]).toEqual(["id: 7", "0000000000000007"]);
    await press("w");
    expect(await selectedRow()).toBe("idlong7");
    await press("w");
    expect(await selectedRow()).toBe("id: 7");
  });

  test("follows a shared value, and copies a path that get takes and the JSON that it prints", async () => {
    const { page, press, selectedRow, clipboard } = await view(fixture("session"));
    await press("/");
    await page.keyboard.type("customer");
    await page.getByText("1 of 2").waitFor();
    await press("Escape", "p");
    await page.getByText("Copied the path.").waitFor();
    const path = await clipboard();
    await press("c");
    await page.getByText("Copied the value").waitFor();
    expect([path, `${await clipboard()}\n`]).toEqual([
      "orders[0].customer",
      javaser(["get", "-", path], fixture("session")).out,
    ]);
    await press("Enter");
    expect(await selectedRow()).toBe('"user" → com.acme.User');
  });

  test("copies the path of a later item with that item", async () => {
    const bytes = Buffer.concat([serialize("v2"), serialize("data")]);
    const { page, press, clipboard } = await view(bytes);
    await page.locator(".row", { hasText: '"data"' }).click();
    await press("p");
    await page.getByText("Copied the path.").waitFor();
    expect([await clipboard(), javaser(["get", "-", "[@1]"], bytes).out]).toEqual(["[@1]", '"data"\n']);
  });

  test("copies a map with enum keys as json prints it", async () => {
    const { page, press, clipboard } = await view(fixture("EnumMap"));
    await press("c");
    await page.getByText("Copied the value").waitFor();
    expect(`${await clipboard()}\n`).toBe(javaser(["json"], fixture("EnumMap")).out);
  });

  test("reads libraries unless it is told not to", async () => {
    const { page } = await view(fixture("libraries/fastutil"), { flags: ["--no-libraries"] });
    const list = page.locator("#tree .caption", { hasText: '"IntArrayList of 1"' });
    expect(await list.textContent()).toMatch(/IntArrayList$/);
    await page.click("#libraries");
    expect(await list.textContent()).toMatch(/IntArrayList \(1 element\)$/);
  });

  test("puts the text of block data beside its hex, in both trees", async () => {
    const { page, press } = await view(stream("770d00000007000745552f526f6d65"));
    const content = ' 00 00 00 07 00 07 45 55 …  text: "EU/Rome"';
    expect(await page.locator("#tree .caption").last().textContent()).toBe(`block data (13 bytes)${content}`);
    await press("w");
    expect(await page.locator("#tree .caption").last().textContent()).toBe(`block data, 13 bytes${content}`);
  });

  test("links a fault to its byte and to the value that was being read", async () => {
    const bytes = fixture("user");
    const offset = Buffer.from(bytes).indexOf("Ada") - 3;
    bytes[offset] = 0x42;
    const { page, press, status, selectedRow, selectedHex } = await view(bytes);
    await page.getByRole("button", { name: `Go to offset ${offset}` }).focus();
    await press("Enter");
    expect([status, await selectedHex(), await selectedRow()]).toEqual([1, "42", "id: 7"]);
  });

  test("fits 390 px when empty, with a document, a fault, the advice and an edit", async () => {
    const { page, press, paste } = await view(undefined, { viewport: { width: 390, height: 800 } });
    const overflowing = () =>
      page.evaluate(() =>
        [...document.querySelectorAll("html, button, input, textarea, ul, .pane, .message, .chars")]
          .filter((node) => node.checkVisibility())
          .filter((node) => {
            const { left, right } = node.getBoundingClientRect();
            return left < 0 || right > 390 || node.scrollWidth > 390;
          })
          .map((node) => node.id || node.className || node.tagName),
      );
    expect(await overflowing()).toEqual([]);
    const session = Buffer.from(fixture("session"));
    await paste(`${"n".repeat(99)},${session.toString("base64")}\n2,${session.subarray(0, 699).toString("base64")}\n`);
    await page.click("#advice-title");
    expect(await overflowing()).toEqual([]);
    await press("]");
    await page.getByText("Go to offset").waitFor();
    expect(await overflowing()).toEqual([]);
    await press("[");
    await page.locator(".row", { hasText: "Ada" }).dblclick();
    await page.keyboard.type("W".repeat(80));
    expect(await overflowing()).toEqual([]);
    await press("Enter");
    await page.getByText("1 change").waitFor();
    expect(await overflowing()).toEqual([]);
  });

  test("follows the system's theme, and can be switched", async () => {
    const { page } = await view(fixture("user"), { colorScheme: "dark" });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe("rgb(14, 17, 23)");
    await page.click("#theme");
    expect(await background()).toBe("rgb(244, 245, 247)");
  });

  test("takes a dropped file in any form, and says what is wrong with a bad one", async () => {
    const { page, errors } = await view(undefined);
    const drop = (text) =>
      page.evaluate((content) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([content], "blob.txt"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      }, text);
    await drop(Buffer.concat([fixture("session-gzip.bin"), Buffer.from("\n")]).toString("base64"));
    await page.getByText("Ada Lovelace").waitFor();
    await drop(Buffer.from(fixture("session-gzip.bin").subarray(0, 200)).toString("hex"));
    await page.getByText("the gzip data ends early").waitFor();
    await drop(Buffer.from(fixture("user").subarray(0, -3)).toString("hex"));
    await page.getByText("overhead (incomplete)").waitFor();
    expect([await page.textContent(".error"), errors]).toEqual([expect.stringContaining("inside tags[0]"), []]);
  });

  test("text from a stream stays text", async () => {
    const evil = "</script><img src=x onerror=alert(1)>";
    const { page, press, requests, errors } = await view(
      stream(`73${descriptor(evil, 2, [[evil, "Ljava/lang/String;"]])}${string(evil)}`),
    );
    expect(await page.locator(".row").last().textContent()).toContain(evil);
    await press("ArrowDown", "e");
    expect(await page.inputValue("#new-value")).toBe(evil);
    await press("Escape", "w");
    expect(await page.locator(".row").last().textContent()).toContain(evil);
    expect([await page.locator("img").count(), requests.length, errors]).toEqual([0, 1, []]);
  });

  test("draws only what is visible of a large stream, and reaches the end of a deep one", async () => {
    const { page, selectedRow } = await view(serialize(Array.from({ length: 200_000 }, (_, index) => `item ${index}`)));
    await page.keyboard.press("End");
    expect(await selectedRow()).toBe('[199999] "item 199999"');
    await page.keyboard.press("w");
    expect(await selectedRow()).toBe('[199999]"item 199999"');
    expect(await page.locator("*").count()).toBeLessThan(2000);

    const deep = await view(chain(50_000));
    await deep.page.focus("#hex");
    await deep.page.keyboard.press("End");
    expect(await deep.selectedRow()).toBe("next: null");
    await deep.press("w");
    expect([await deep.selectedRow(), deep.errors]).toEqual(["nextnull", []]);
  });
});
