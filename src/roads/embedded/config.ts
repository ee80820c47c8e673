import { COSTINGS } from "../entries.js";

export type Algorithm = "timedistancematrix" | "costmatrix";

/** Valhalla's defaults guard a public server. The tiler and the service's own limits bound these calls. */
const COSTING_LIMITS = {
  max_locations: 1000,
  max_distance: 5e6,
  max_matrix_distance: 2e6,
  max_matrix_location_pairs: 1e6,
};

/** The keys that Valhalla 3.9 cannot start without. The package's own `getConfig` needs Python. */
export function configOf(tiles: string, algorithm: Algorithm): object {
  return {
    logging: { type: "" },
    mjolnir: { tile_dir: tiles },
    loki: {
      actions: ["status", "locate", "sources_to_targets", "route"],
      // Otherwise one place in a region of its own fails a whole matrix, rather than its own cells.
      use_connectivity: false,
      service_defaults: {
        radius: 0,
        minimum_reachability: 50,
        search_cutoff: 35_000,
        node_snap_tolerance: 5,
        street_side_tolerance: 5,
        street_side_max_distance: 1000,
        heading_tolerance: 60,
        mvt_min_zoom_road_class: [7, 7, 8, 11, 11, 12, 13, 14],
        mvt_cache_min_zoom: 11,
      },
    },
    thor: { source_to_target_algorithm: algorithm },
    meili: { default: { breakage_distance: 2000 } },
    service_limits: {
      // A call with a costing that has no limits here would crash the process.
      ...Object.fromEntries(COSTINGS.map((costing) => [costing, COSTING_LIMITS])),
      pedestrian: { ...COSTING_LIMITS, min_multimodal_walking_distance: 1, max_multimodal_walking_distance: 10_000 },
      allow_hard_exclusions: true,
      max_reachability: 100,
      max_radius: 200,
      max_alternates: 0,
      max_exclude_locations: 50,
      max_exclude_polygons_length: 10_000,
      isochrone: { max_contours: 1, max_time_contour: 1, max_distance_contour: 1, max_locations: 1, max_distance: 1 },
      trace: {
        max_shape: 1,
        max_distance: 1,
        max_gps_accuracy: 1,
        max_search_radius: 1,
        max_alternates: 1,
        max_alternates_shape: 1,
      },
      skadi: { max_shape: 1, min_resample: 1 },
    },
  };
}
