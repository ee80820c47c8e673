version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
  # The names follow Google's API style.
  except:
    - ENUM_VALUE_PREFIX
    - RPC_REQUEST_RESPONSE_UNIQUE
    - RPC_REQUEST_STANDARD_NAME
    - RPC_RESPONSE_STANDARD_NAME
  ignore_only:
    PACKAGE_VERSION_SUFFIX:
      - proto/google/rpc
# `npm run lint` compares the API and the stored records with .ci/released-proto.binpb.
breaking:
  use:
    - FILE
