/** Every view, in the order of the tabs. A view is a folder here and a line below; `kit.ts` has what it may use. */

import { checks } from "./checks";
import { compare } from "./compare";
import { graph } from "./graph";
import type { View } from "./kit";
import { lattice } from "./lattice";
import { plot } from "./plot";
import { table } from "./table";
import { working } from "./working";

export const VIEWS: readonly [View, ...View[]] = [working, table, graph, plot, lattice, checks, compare];
