/**
 * The search engine of a pdssite archive, in the browser. pdssite.js is a
 * classic script, so it also works in a page that was opened from disk.
 *
 *     <script src="archive/pdssite.js"></script>
 *
 *     const site = await pdssite.open("archive/");
 *     const response = await site.fetch("search?q=target:mars&return-type=json");
 */
declare namespace pdssite {
  /**
   * Loads the engine, about a megabyte, and opens the site whose root is at
   * `root`, relative to the page. Opening a site again costs nothing.
   *
   * Rejects with an Error that says why where there is no site, where a
   * Content-Security-Policy blocks the engine, or where a site that was built
   * with --no-offline is opened from disk.
   */
  function open(root: string | URL): Promise<Site>;

  interface Site {
    /**
     * Answers a request of PDAP, the PDS Search Protocol or the PDS API, given
     * relative to the site's root and percent-encoded or as typed.
     *
     * As with the global fetch, a refused request resolves too, with its status,
     * and the body streams. Of `init`, method, headers, body and signal are used.
     *
     * Each answer comes from one build of the site. Once answers come from a newer
     * one, the window gets a "pdssite-updated" event, whose `detail` is the root's URL.
     */
    fetch(request: string, init?: RequestInit): Promise<Response>;
  }
}
