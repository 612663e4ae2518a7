/** The type of a term, without enumerated types or field names. Terms are well typed, so nothing is checked. */
import { bug } from "../base/failure";
import * as mk from "../generated/make";
import { Op, opName, RESULT_BOOL, RESULT_INT, resultOf } from "../generated/op";
import { typeOfInternal } from "../generated/rules";
import { arg, argsOf, arity, declaredTypeOf, intValue, lastArg, Memo, memo, node, opOf, setMemo, Term } from "./arena";

export function typeOf(term: Term): Term {
  let type = memo(term, Memo.Type);
  if (!type) setMemo(term, Memo.Type, type = infer(term));
  return type;
}

/** The operator of the term's type, such as `Op.TSet`. */
export function sortOf(term: Term): Op {
  return opOf(typeOf(term));
}

export function isScalarType(type: Term): bool {
  return type == mk.TInt || type == mk.TBool;
}

export function erase(declared: Term): Term {
  const op = opOf(declared);
  if (op == Op.TEnum) return mk.TInt;
  if (op == Op.Label) return erase(arg(declared, 1));
  const args = argsOf(declared);
  for (let i = 0; i < args.length; i++) args[i] = erase(args[i]);
  return node(op == Op.TRecord ? Op.TTuple : op, args);
}

/** The type of what a list holds, or of the Members of a collection. Declared types work too. */
export function memberType(type: Term): Term {
  switch (opOf(type)) {
    case Op.TFunction:
      return mk.TTuple(argsOf(type));
    case Op.TSequence:
      return mk.TTuple([mk.TInt, arg(type, 0)]);
    case Op.TPermutation:
      return mk.TTuple([arg(type, 0), arg(type, 0)]);
    case Op.TPartition:
      return mk.TSet(arg(type, 0));
    default:
      return lastArg(type);
  }
}

export function memberTypeOf(term: Term): Term {
  return memberType(typeOf(term));
}

function typesOfArgs(term: Term): Term[] {
  const types = argsOf(term);
  for (let i = 0; i < types.length; i++) types[i] = typeOf(types[i]);
  return types;
}

function projectionType(term: Term): Term {
  const columns = memberTypeOf(arg(term, 0));
  const open: Term[] = [];
  for (let i = 1; i < arity(term); i++) if (arg(term, i) == mk.None) open.push(arg(columns, i - 1));
  return mk.TRelation(mk.TTuple(open));
}

function infer(term: Term): Term {
  const op = opOf(term);
  const result = resultOf(op);
  if (result >= 0) return typeOf(arg(term, result));
  if (result == RESULT_BOOL) return mk.TBool;
  if (result == RESULT_INT) return mk.TInt;
  const first = arity(term) ? arg(term, 0) : 0;
  switch (op) {
    case Op.Var:
      return erase(declaredTypeOf(term));
    case Op.DTuple:
    case Op.Tuple:
      return mk.TTuple(typesOfArgs(term));
    case Op.DVariant:
      return mk.TVariant(typesOfArgs(term));
    case Op.DMatrix:
      return node(Op.TMatrix, typesOfArgs(term));
    case Op.DSet:
      return mk.TSet(typeOf(lastArg(term)));
    case Op.DMSet:
      return mk.TMSet(typeOf(lastArg(term)));
    case Op.DFunction:
      return mk.TFunction(typeOf(arg(term, 1)), typeOf(arg(term, 2)));
    case Op.DSequence:
      return mk.TSequence(typeOf(lastArg(term)));
    case Op.DRelation:
      return mk.TRelation(typeOf(lastArg(term)));
    case Op.DPartition:
      return mk.TPartition(typeOf(lastArg(term)));
    case Op.DPermutation:
      return mk.TPermutation(typeOf(lastArg(term)));
    case Op.Empty:
      return mk.TList(erase(first));
    case Op.List:
      return mk.TList(typeOf(first));
    case Op.Concat:
      return typeOf(first);
    case Op.Members:
      return mk.TList(memberTypeOf(first));
    case Op.Subsets:
      return mk.TList(mk.TTuple(new Array<Term>(<i32> intValue(arg(term, 1))).fill(memberTypeOf(first))));
    case Op.ToMatrix:
    case Op.Slice:
      return mk.TMatrix(mk.TInt, memberTypeOf(first));
    case Op.Matrix:
      return mk.TMatrix(typeOf(first), memberTypeOf(arg(term, 1)));
    case Op.MapMatrix:
      return mk.TMatrix(arg(typeOf(arg(term, 1)), 0), typeOf(arg(term, 2)));
    case Op.ToSet:
      return mk.TSet(memberTypeOf(first));
    case Op.ToMSet:
      return mk.TMSet(memberTypeOf(first));
    case Op.ToSequence:
      return mk.TSequence(memberTypeOf(first));
    case Op.ToRelation:
      return mk.TRelation(memberTypeOf(first));
    case Op.ToFunction:
    case Op.Restrict:
      return node(Op.TFunction, argsOf(memberTypeOf(first)));
    case Op.ToPartition:
      return mk.TPartition(arg(memberTypeOf(first), 0));
    case Op.ToPermutation:
      return mk.TPermutation(arg(memberTypeOf(first), 0));
    case Op.Variant:
      return erase(first);
    case Op.Min:
    case Op.Max:
    case Op.Index:
      return memberTypeOf(first);
    case Op.Field:
      return arg(typeOf(first), <i32> intValue(arg(term, 1)));
    case Op.PowerSet:
      return mk.TSet(typeOf(first));
    case Op.Hist:
      return mk.TMatrix(mk.TInt, mk.TTuple([memberTypeOf(first), mk.TInt]));
    case Op.Image:
      return lastArg(typeOf(first));
    case Op.ImageSet:
    case Op.RangeOf:
    case Op.Participants:
      return mk.TSet(lastArg(typeOf(first)));
    case Op.PreImage:
    case Op.Defined:
      return mk.TSet(arg(memberTypeOf(first), 0));
    case Op.Project:
      return projectionType(term);
    case Op.Party:
      return mk.TSet(typeOf(first));
    case Op.Parts:
      return mk.TSet(memberTypeOf(first));
    default:
      return typeOfInternal(term) || bug(`${opName(op)} has no type`, term);
  }
}
