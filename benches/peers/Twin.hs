-- The start of every Haskell twin. The side-by-side command appends a program's `terms` and definitions.
-- The twin computes their normal forms, and prints them if it is given an argument.
module Main (main) where

import System.Environment (getArgs)

data Value = Function (Value -> Value) | Level !Int | Free String | Stuck !Value Value

data Normal = Abstraction !Normal | Application !Normal !Normal | Index !Int | Name String

infixl 9 #
(#) :: Value -> Value -> Value
Function body # argument = body argument
neutral # argument = Stuck neutral argument

-- GHC would inline a fixed-point combinator for ever.
toItself :: Value -> Value
toItself value = value # value
{-# NOINLINE toItself #-}

normalForm :: Int -> Value -> Normal
normalForm depth value = depth `seq` case value of
  Function body -> Abstraction (normalForm (depth + 1) (body (Level depth)))
  Stuck f a -> Application (normalForm depth f) (normalForm depth a)
  Level level -> Index (depth - level - 1)
  Free name -> Name name

written :: Normal -> ShowS
written normal = case normal of
  Abstraction body -> showString "\\ " . written body
  Application f a -> showString "@ " . written f . written a
  Index index -> shows index . showChar ' '
  Name name -> showString name . showChar ' '

main :: IO ()
main = do
  arguments <- getArgs
  let report normal = if null arguments then normal `seq` pure () else putStrLn (written normal "")
  mapM_ (report . normalForm 0) terms
