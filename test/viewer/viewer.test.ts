import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { serialize } from "../../src/index.js";
import { chromiumPath, useBrowser } from "../support/browser.js";
import { javaser, scratchFolder } from "../support/command.js";
import { fixture } from "../support/fixtures.js";
import { chain, descriptor, stream, string } from "../support/grammar.js";

const folder = scratchFolder();

describe.skipIf(!chromiumPath)("the viewer in Chromium", () => {
  const openPage = useBrowser();
  let pages = 0;

  async function view(bytes, options = undefined) {
    const file = join(folder, `${pages++}.html`);
    javaser(["view", ...(bytes ? ["-"] : []), "-o", file], bytes);
    const opened = await openPage(pathToFileURL(file).href, options);
    if (bytes) await opened.page.getByText(/payload, .* overhead/).waitFor();
    return opened;
  }

  const selectedRow = (page) => page.locator('[aria-selected="true"] .caption').textContent();
  const selectedHex = async (page) => (await page.locator(".bytes .selected").allTextContents()).join("");
  const picture = (page) => page.locator("#icicle").evaluate((canvas) => canvas.toDataURL());

  test("makes no request but for itself, and has no errors", async () => {
    const { page, requests, errors } = await view(fixture("bit-set"));
    expect(await page.textContent("#headline")).toBe("81 bytes: 8 payload, 73 overhead");
    expect(await page.locator(".bytes .descriptors").count()).toBe(62);
    expect([requests.length, errors]).toEqual([1, []]);
  });

  test("selecting in one pane shows in the others", async () => {
    const { page } = await view(fixture("user"));
    const before = await picture(page);
    await page.locator(".row", { hasText: '"Ada"' }).click();
    expect([await selectedHex(page), await page.textContent("#status b"), (await picture(page)) === before]).toEqual([
      "740003416461",
      "name",
      false,
    ]);

    await page.locator(".bytes .payload").first().click();
    expect([await selectedRow(page), await selectedHex(page)]).toEqual(["idlong7", "0000000000000007"]);

    const { width } = await page.locator("#icicle").boundingBox();
    await page.locator("#icicle").click({ position: { x: width - 30, y: 57 } });
    expect(await selectedRow(page)).toContain("tagsjava.util.ArrayList");
  });

  test("works by keyboard: search, follow a reference, close and open, and move in each pane", async () => {
    const { page } = await view(fixture("session"));
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("/");
    await page.keyboard.type("CUSTOMER");
    await page.getByText("1 of 2").waitFor();
    await press("Enter");
    expect([await page.textContent("#found"), await page.textContent("#status b")]).toEqual([
      "2 of 2",
      "orders[1].customer",
    ]);
    await press("Escape", "Enter");
    expect(await selectedRow(page)).toBe('"user"com.acme.User');
    await press("ArrowLeft", "ArrowDown");
    expect(await selectedRow(page)).toBe('key"visits"');
    await press("ArrowUp", "ArrowRight", "ArrowRight", "ArrowDown");
    expect(await selectedRow(page)).toBe("idlong7");
    await press("Tab", "ArrowRight");
    expect(await selectedRow(page)).toBe('name"Ada Lovelace"');
    await press("Tab", "ArrowUp");
    expect(await selectedRow(page)).toBe('"user"com.acme.User');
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
    await page.getByText("(incomplete)").waitFor();
    expect([await page.textContent(".error"), errors]).toEqual([expect.stringContaining("inside tags[0]"), []]);
  });

  test("text from a stream stays text", async () => {
    const evil = "</script><img src=x onerror=alert(1)>";
    const { page, requests, errors } = await view(
      stream(`73${descriptor(evil, 2, [[evil, "Ljava/lang/String;"]])}${string(evil)}`),
    );
    expect(await page.locator(".row").last().textContent()).toContain(evil);
    expect([await page.locator("img").count(), requests.length, errors]).toEqual([0, 1, []]);
  });

  test("draws only what is visible of a large stream, and reaches the end of a deep one", async () => {
    const { page } = await view(serialize(Array.from({ length: 200_000 }, (_, index) => `item ${index}`)));
    await page.keyboard.press("End");
    expect(await selectedRow(page)).toBe('[199999]"item 199999"');
    expect(await page.locator("*").count()).toBeLessThan(2000);

    const deep = await view(chain(50_000));
    await deep.page.focus("#hex");
    await deep.page.keyboard.press("End");
    expect([await selectedRow(deep.page), deep.errors]).toEqual(["nextnull", []]);
  });
});
