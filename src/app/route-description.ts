/** What the OpenAPI document says of a route. */
export interface RouteDescription {
  summary?: string
}
