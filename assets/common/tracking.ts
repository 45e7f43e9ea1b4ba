const tracking =
  /^((utm|mtm|pk|hsa|gad|mc)_\w*|(fb|g|d|ms|tw|tt|y)clid|msclkid|[gw]braid|igsh(id)?|srsltid|mkt_tok|li_fat_id|ref_src|_(ga|gl|hsenc|hsmi))(=|$)/i;

/** Returns the page's query string, without what mailers and social sites add to links. */
export function ownQuery(): string {
  return location.search
    .slice(1)
    .split("&")
    .filter((pair) => !tracking.test(pair))
    .join("&");
}
