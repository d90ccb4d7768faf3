/**
 * Every view, in the order of the tabs. A view is a folder here and a line below; `kit.ts` has what it may use.
 * Links accept its name once that is in `VIEWS` of `src/link/`.
 */

import { checks } from "./checks";
import { compare } from "./compare";
import { graph } from "./graph";
import type { View } from "./kit";
import { lattice } from "./lattice";
import { plot } from "./plot";
import { table } from "./table";
import { working } from "./working";

export const VIEWS: readonly [View, ...View[]] = [working, table, graph, plot, lattice, checks, compare];
