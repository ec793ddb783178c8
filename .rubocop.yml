AllCops:
  NewCops: disable
  TargetRubyVersion: 3.0
  SuggestExtensions: false

# A helper has to fit 250 lines, and a test program is shaped for its stops.
Metrics:
  Enabled: false
Style/FrozenStringLiteralComment:
  Enabled: false
# A BasicObject has no is_a?.
Style/CaseEquality:
  AllowOnConstant: true
Naming/MethodParameterName:
  AllowedNames: [n]
Style/GlobalVars:
  Exclude: [test-programs/**/*]
