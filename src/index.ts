export type { AppOptions, Log } from './app/app-state.ts'
export { ExceptionHandler, HttpController } from './app/controller.ts'
export { type App, createApp } from './app/create-app.ts'
export type { AnyScope } from './app/scope.ts'
export {
  CurrentApp,
  CurrentRequest,
  createServices,
  type ServiceScope,
  type Services,
} from './app/services/services.ts'
export { type Token, token } from './app/services/token.ts'
export type {
  ContextOf,
  Empty,
  Env,
  Input,
  InputRules,
  RoutePath,
  Routes,
  Scope,
} from './app/types.ts'
export {
  BadRequestError,
  ConflictError,
  ContentTooLargeError,
  type FieldErrors,
  ForbiddenError,
  HttpError,
  type HttpErrorOptions,
  MethodNotAllowedError,
  NotFoundError,
  ServerError,
  ServiceUnavailableError,
  TooManyRequestsError,
  UnauthorizedError,
  UnsupportedMediaTypeError,
  ValidationError,
} from './http/errors.ts'
export { withHeaders } from './http/headers.ts'
export type { Limits } from './http/limits.ts'
export { parameters, type RequestParameters } from './http/parameters.ts'
export {
  type ProxyDetails,
  proxyDetails,
  type TrustProxiesOptions,
  trustProxies,
} from './http/proxies.ts'
export type { ClientIp, HttpRequest } from './http/request.ts'
export { html, type JsonResponse, json, redirect, text } from './http/responses.ts'
export type { UploadedFile } from './http/uploaded-file.ts'
export type { Manifest } from './routing/manifest.ts'
